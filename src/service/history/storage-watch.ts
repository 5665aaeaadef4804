import type { ClockDoubt } from '../../history/clock-watch.js';
import type { Condition } from '../../readings/conditions.js';
import { StateTable } from '../../store/state.js';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../time/durations.js';
import type { AlarmService } from '../alarms/alarm-service.js';
import type { ServiceContext } from '../context.js';

/** A nearly full disk takes a write now and then, which must not clear the alarm each time. */
const RECOVERY_MS = MINUTE_MS;
const REFUSAL_MS = 10 * MINUTE_MS;
const UNSET_CLOCK_MS = HOUR_MS;
const OUTAGE_MS = 24 * HOUR_MS;
/** A command that held the store for a moment is no fault. */
const DISK_FAULT_MS = SECOND_MS;
const LOOK_FOR_DAMAGE_EVERY_MS = 10 * MINUTE_MS;

export interface StorageFindings {
  clockDoubt: ClockDoubt | undefined;
  influx: { state: string; error: string | null; hasSentHistory: boolean } | undefined;
}

interface Trouble {
  cause: 'disk' | 'influx-refused' | 'influx-incomplete' | 'influx-unreachable' | 'clock-unset';
  /** How long it must last before anyone is told. */
  delayMs: number;
  words: Pick<Condition, 'message' | 'advice' | 'priority'>;
}

function diskTrouble(reason: string): Trouble {
  const words = {
    message: `Nothing can be saved (${reason}). Circuits are still watched and controlled, and alarms are still sent.`,
    advice:
      'Make room on the disk that holds the data folder. If it has become read-only, replace it and restore a backup. Until then a restart loses what waits in memory.',
  };
  return { cause: 'disk', delayMs: DISK_FAULT_MS, words };
}

function damageTrouble(damage: string): Trouble {
  const words = {
    message: `Some data can be neither read nor saved: ${damage}. Circuits are still watched and controlled, and alarms are still sent.`,
    advice:
      'Check the disk or card. Stop the service, bring back a backup with "heatwarden restore --force", and check trips and lock-outs, which go back with it.',
  };
  return { cause: 'disk', delayMs: 0, words };
}

function influxTrouble(state: string, error: string, refusalMs: number): Trouble {
  if (state === 'incomplete') {
    const words: Trouble['words'] = {
      priority: 'low',
      message: `InfluxDB takes only part of the data (${error}). The rest is kept here, and will not be sent again.`,
      advice:
        'Give Heatwarden a database that nothing else writes to, or lift the limit that is named.',
    };
    return { cause: 'influx-incomplete', delayMs: refusalMs, words };
  }
  const refused = state === 'refused';
  const words: Trouble['words'] = {
    priority: 'low',
    message: `InfluxDB ${refused ? 'refuses the data' : 'cannot be reached'} (${error}). History is kept here and will be sent later.`,
    advice: 'Check that InfluxDB runs, and its address, database and login in the site file.',
  };
  return refused
    ? { cause: 'influx-refused', delayMs: refusalMs, words }
    : { cause: 'influx-unreachable', delayMs: OUTAGE_MS, words };
}

const clockTrouble: Trouble = {
  cause: 'clock-unset',
  delayMs: UNSET_CLOCK_MS,
  words: {
    priority: 'low',
    message: "The computer's clock is not set, so history cannot be given a date.",
    advice: 'Set the clock or give it a time server, before restarting Heatwarden.',
  },
};

/** On monotonic time: since when each trouble has lasted, and when the disk last failed. */
export class StorageTimes {
  sinceMs = new Map<Trouble['cause'], number>();
  diskFaultAtMs = -Infinity;
}

/** Raises and clears `storage-fault`. */
export class StorageWatch {
  private lookedAtMs = -Infinity;
  private saidAbsent = false;

  constructor(
    private readonly context: ServiceContext,
    private readonly parts: { alarms: Pick<AlarmService, 'list' | 'process'> },
    private readonly times = new StorageTimes(),
  ) {}

  check(findings: StorageFindings): void {
    const { site, store, clock } = this.context;
    const { monotonicMs } = clock.now();
    if (monotonicMs - this.lookedAtMs >= LOOK_FOR_DAMAGE_EVERY_MS) {
      this.lookedAtMs = monotonicMs;
      store.findDamage();
    }
    const troubles = this.troubles(findings);
    this.times.sinceMs = new Map(
      troubles.map(({ cause }) => [cause, this.times.sinceMs.get(cause) ?? monotonicMs]),
    );
    const lasting = troubles.find(
      ({ cause, delayMs }) => monotonicMs - (this.times.sinceMs.get(cause) ?? 0) >= delayMs,
    );
    if (this.times.sinceMs.has('disk')) this.times.diskFaultAtMs = monotonicMs;

    const recovering =
      monotonicMs - this.times.diskFaultAtMs < (site.alarms.delayMs ?? RECOVERY_MS);
    if (lasting?.cause === 'disk' || (lasting && !recovering)) {
      this.tell({ kind: 'storage-fault', ...lasting.words, evidence: { cause: lasting.cause } });
    } else if (!recovering && !this.saidAbsent && !this.mayStillStand(findings)) {
      this.tell(undefined);
    }
  }

  /** After a restart, an alarm is not cleared merely because its cause has not lasted long again. */
  private mayStillStand({ influx }: StorageFindings): boolean {
    const alarm = this.parts.alarms
      .list()
      .find(({ kind, active }) => kind === 'storage-fault' && active);
    const cause = alarm?.evidence.cause ?? '';
    if (cause === 'influx-incomplete' && influx?.hasSentHistory === false) return true;
    if (cause.startsWith('influx')) return influx !== undefined && influx.state !== 'connected';
    return this.times.sinceMs.has(cause as Trouble['cause']);
  }

  /** The worst first. */
  private troubles({ clockDoubt, influx }: StorageFindings): Trouble[] {
    const { store, site } = this.context;
    if (store.needsProbe) this.probe();
    const troubles: Trouble[] = [];
    if (store.damage !== undefined) troubles.push(damageTrouble(store.damage));
    else if (store.fault !== undefined) troubles.push(diskTrouble(store.fault));
    if (clockDoubt === 'unset') troubles.push(clockTrouble);
    if (influx?.error) {
      const refusalMs = site.alarms.delayMs ?? REFUSAL_MS;
      troubles.push(influxTrouble(influx.state, influx.error, refusalMs));
    }
    return troubles;
  }

  /** Finds out whether the disk takes writes again, when nothing else has anything to write. */
  private probe(): void {
    const { store, clock } = this.context;
    store.tryWrite(() => new StateTable(store, 'storage').set('probed', clock.now()));
  }

  private tell(condition: Condition | undefined): void {
    const { site, clock } = this.context;
    this.saidAbsent = condition === undefined;
    const present = condition ? [condition] : [];
    const absent = condition ? [] : (['storage-fault'] as const);
    this.parts.alarms.process({
      ...clock.now(),
      source: 'storage',
      assessments: [{ subject: site.id, present, absent }],
    });
  }
}
