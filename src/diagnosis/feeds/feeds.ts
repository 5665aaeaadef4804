// The stage before a poll's circuits are observed. It gives each circuit that shares a meter its
// share of the readings, so that its checks, its counters and its history need know no better.
import type { ControlActivity } from '../../control/model.js';
import { goodValue, type Poll, type Reading, type Sample } from '../../readings/poll.js';
import { meterRole, sharedPoints } from '../../site/feeds.js';
import type { Site } from '../../site/model.js';
import type { CircuitWatch } from '../circuit-watch.js';
import type { SiteVoltage } from '../observer.js';
import { give, Member, readingOf, type Use } from './member.js';
import { splitCounter } from './shared-counter.js';
import { SharedMeter } from './shared-meter.js';

interface SharedLoad {
  uses: Use[];
  /** Those who are judged by another point, and only show this one. */
  bystanders: Use[];
  meter: SharedMeter | undefined;
}

/** What a circuit draws by its other meter, in this point's unit. */
function drawnBy({ member, role, part }: Use): number | undefined {
  const { powerW, watch } = member;
  if (powerW === undefined) return undefined;
  if (role === 'current') return powerW / watch.scene.wattsPerAmp;
  return part === undefined ? powerW : powerW / 3;
}

function divide({ uses, bystanders, meter }: SharedLoad, poll: Poll): void {
  const reading = readingOf(uses);
  const total = goodValue(reading);
  if (!reading || reading.value === null) return;
  if (total === undefined) {
    for (const use of uses) giveNothing(use, reading);
    return;
  }
  const drawn = bystanders.map((use) => drawnBy(use));
  const known = drawn.reduce((sum: number, value) => sum + (value ?? 0), 0);
  const missing = drawn.filter((value) => value === undefined).length;
  for (const [index, use] of bystanders.entries()) {
    const { member } = use;
    const own = drawn[index];
    // Where all are judged by their currents, the meter's power is what they use between them.
    const isScaled = use.role === 'power' && !meter && missing === 0 && known > 0;
    const value = own === undefined ? undefined : own * (isScaled ? total / known : 1);
    const isTold = goodValue(member.readings[member.meter ?? use.role]) !== undefined;
    give(use, reading, isTold ? value : undefined, true);
    if (use.role !== 'power' || use.part !== undefined) continue;
    member.share.guessedW = value ?? (meter ? undefined : Math.max(0, total - known) / missing);
  }
  if (missing === 0) meter?.divide(reading, Math.max(0, total - known), poll);
  else for (const use of uses) if (!bystanders.includes(use)) giveNothing(use, reading);
}

/** The whole of an old reading is no more one circuit's than that of a new one. */
function giveNothing(use: Use, reading: Reading): void {
  give(use, reading, undefined, true);
}

export class Feeds {
  private readonly members = new Map<string, Member>();
  /** Currents first, as a circuit's share of a power may follow from its current. */
  private readonly loads: SharedLoad[] = [];
  private readonly counters: [point: string, uses: Use[]][] = [];

  constructor(site: Site, watches: ReadonlyMap<string, CircuitWatch>) {
    const shared = sharedPoints(site.circuits.values());
    for (const { point, role, users } of shared.values()) {
      const uses = users.flatMap(({ circuit, part }): Use[] => {
        const watch = watches.get(circuit.id);
        if (!watch) return [];
        const member =
          this.members.get(circuit.id) ?? new Member(watch, meterRole(circuit, shared));
        this.members.set(circuit.id, member);
        return [{ member, role, part }];
      });
      if (role === 'energy') {
        this.counters.push([point, uses]);
        continue;
      }
      const judged = uses.filter(({ member }) => member.meter === role);
      const bystanders = uses.filter(({ member }) => member.meter !== role);
      const meter = judged.length > 0 ? new SharedMeter(point, judged) : undefined;
      this.loads.push({ uses, bystanders, meter });
    }
  }

  /** Gives the poll's own samples if no circuit shares a meter. */
  share(
    poll: Poll,
    activityOf: (circuit: string) => Readonly<ControlActivity>,
    siteVoltage: SiteVoltage,
  ): readonly Sample[] {
    const { members } = this;
    if (members.size === 0) return poll.samples;
    for (const member of members.values()) {
      member.read = {};
      member.readings = {};
      member.called = undefined;
      member.share = { isEstimated: false, fits: true };
    }
    for (const { circuit, readings } of poll.samples) {
      const member = members.get(circuit);
      if (!member) continue;
      member.read = readings;
      member.readings = { ...readings };
      member.called = member.watch.foresee(readings, activityOf(circuit), siteVoltage);
      member.watch.scene.share = member.share;
    }
    for (const { watch } of members.values()) watch.load.updateExpected();
    for (const load of this.loads) divide(load, poll);
    for (const [point, uses] of this.counters) splitCounter(point, uses, poll.timeMs);
    return poll.samples.map((sample) => {
      const readings = members.get(sample.circuit)?.readings;
      return readings ? { ...sample, readings } : sample;
    });
  }
}
