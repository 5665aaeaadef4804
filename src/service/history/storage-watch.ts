import type { Finding } from '../../findings/finding.js';
import type { StorageFacts } from '../../findings/service-facts.js';
import { inWords } from '../../findings/words/index.js';
import type { ClockDoubt } from '../../history/clock-watch.js';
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
  facts: StorageFacts;
}

function influxTrouble(state: string, reason: string, refusalMs: number): Trouble {
  const answers = state === 'incomplete' || state === 'refused';
  const about = answers ? (`influx-${state}` as const) : 'influx-unreachable';
  return { cause: about, delayMs: answers ? refusalMs : OUTAGE_MS, facts: { about, reason } };
}

function findingOf({ cause, facts }: Trouble): Finding {
  const priority = cause === 'disk' ? undefined : 'low';
  return { kind: 'storage-fault', priority, evidence: { cause }, facts };
}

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
      this.tell(findingOf(lasting));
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
    const { damage, fault } = store;
    if (damage !== undefined) {
      troubles.push({
        cause: 'disk',
        delayMs: 0,
        facts: { about: 'store-damaged', reason: damage },
      });
    } else if (fault !== undefined) {
      const facts = { about: 'disk-refuses', reason: fault } as const;
      troubles.push({ cause: 'disk', delayMs: DISK_FAULT_MS, facts });
    }
    if (clockDoubt === 'unset')
      troubles.push({
        cause: 'clock-unset',
        delayMs: UNSET_CLOCK_MS,
        facts: { about: 'clock-unset' },
      });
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

  private tell(finding: Finding | undefined): void {
    const { site, clock } = this.context;
    this.saidAbsent = finding === undefined;
    const present = finding ? [inWords(finding, site)] : [];
    const absent = finding ? [] : (['storage-fault'] as const);
    this.parts.alarms.process({
      ...clock.now(),
      source: 'storage',
      assessments: [{ subject: site.id, present, absent }],
    });
  }
}
