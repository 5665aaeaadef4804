import { OUTPUT_FAULT_CAUSE, wantedSignals } from '../../alarms/signals.js';
import { placeOf, pointName } from '../../devices/model.js';
import { InputError } from '../../input/problems.js';
import type { Poller } from '../../modbus/poller.js';
import type { Finding } from '../../findings/finding.js';
import { inWords } from '../../findings/words/index.js';
import type { Poll } from '../../readings/poll.js';
import { signals, type Signal } from '../../site/sections/alarms.js';
import { addAudit } from '../../store/audit.js';
import type { CancelTimer } from '../../time/clock.js';
import { SECOND_MS } from '../../time/durations.js';
import type { Part, ServiceContext } from '../context.js';
import type { Watchdog } from '../watchdog.js';
import type { AlarmService, Operator } from './alarm-service.js';
import { RelayFallback } from './relay-fallback.js';
import { SignalOutput } from './signal-output.js';

const TEST_MS = 10 * SECOND_MS;

export interface OutputView {
  signal: Signal;
  point: string;
  /** Whether it should be on. */
  wanted: boolean;
  /** Whether the device was last read in that state. */
  confirmed: boolean;
  problem: string | null;
}

/** Drives the light, the sounder and the all-well relay. It needs no flow. */
export class Signalling implements Part {
  private readonly outputs: SignalOutput[];
  private readonly fallback: RelayFallback;
  private latestPoll: Poll | undefined;
  private testEndsMs = -Infinity;
  private cancelTicks: CancelTimer | undefined;

  constructor(
    private readonly context: ServiceContext,
    private readonly parts: {
      alarms: Pick<AlarmService, 'list' | 'suppressed' | 'process'>;
      poller: Pick<Poller, 'outputValue' | 'write' | 'armWatchdog'>;
      watchdog: Pick<Watchdog, 'isHealthy' | 'isStalled'>;
    },
  ) {
    this.fallback = new RelayFallback(context, parts.poller);
    this.outputs = signals.flatMap((signal) => {
      const point = context.site.alarms.outputs[signal];
      return point ? new SignalOutput(signal, point, context, parts.poller) : [];
    });
  }

  start(): void {
    const { clock, events } = this.context;
    this.report();
    if (this.outputs.length === 0) return;
    events.on('poll', this.notePoll).on('alarmsChanged', this.drive);
    this.cancelTicks = clock.every(SECOND_MS, () => {
      this.drive();
      this.report();
    });
  }

  async stop(): Promise<void> {
    const { events, dryRun } = this.context;
    this.cancelTicks?.();
    events.off('poll', this.notePoll).off('alarmsChanged', this.drive);
    await Promise.all(
      this.outputs.map(async (output) => {
        await output.settle();
        if (!dryRun && this.goesOff(output)) await output.switchOff();
      }),
    );
  }

  /** Turns the light and the sounder on for a moment. The all-well relay could call someone out. */
  test({ name }: Operator): void {
    const { store, clock, site } = this.context;
    const { light, sounder } = site.alarms.outputs;
    if (!light && !sounder) throw new InputError('The site file names no light and no sounder.');
    const { timeMs, monotonicMs } = clock.now();
    const entry = { timeMs, actor: name, action: 'alarm-outputs-tested', subject: site.id };
    store.write(() => addAudit(store, entry));
    this.testEndsMs = monotonicMs + TEST_MS;
    this.drive();
  }

  view(): OutputView[] {
    const wanted = this.wanted();
    return this.outputs.map((output) => ({
      signal: output.signal,
      point: pointName(output.point),
      wanted: wanted[output.signal],
      confirmed: output.holds(wanted[output.signal]),
      problem: this.problem(output) ?? null,
    }));
  }

  /**
   * At a stop, the all-well relay says that nothing is watched, and nobody could silence the sounder.
   * In a reload, an output that the next site file does not name would stay on for ever.
   */
  private goesOff({ signal, point }: SignalOutput): boolean {
    const { site, nextSite } = this.context;
    const next = nextSite();
    if (!next) return signal !== 'light';
    const heir = next.alarms.outputs[signal];
    return !heir || placeOf(heir, next.devices) !== placeOf(point, site.devices);
  }

  private problem(output: SignalOutput): string | undefined {
    if (this.context.dryRun) return 'dry run: nothing is written';
    return this.answers(output) ? output.fault() : 'its device does not answer';
  }

  private readonly notePoll = (poll: Poll): void => {
    this.latestPoll = poll;
    this.drive();
    const relay = this.outputs.find(({ signal }) => signal === 'healthyRelay');
    if (relay) void this.fallback.review(this.answers(relay));
  };

  private readonly drive = (): void => {
    const wanted = this.wanted();
    for (const output of this.outputs) {
      const on = wanted[output.signal];
      // All is not known to be well before a poll has been judged.
      if (on && output.signal === 'healthyRelay' && !this.parts.watchdog.isHealthy()) continue;
      // A silent device has an alarm of its own.
      if (this.answers(output)) output.drive(on);
    }
  };

  private wanted(): Record<Signal, boolean> {
    const { site, clock } = this.context;
    const { alarms, watchdog } = this.parts;
    const all = [...alarms.list(), ...alarms.suppressed()];
    const wanted = wantedSignals(all, site.alarms.outputPriority);
    // Even if the alarm about it is shelved or suppressed.
    wanted.healthyRelay &&= !watchdog.isStalled();
    const testing = clock.now().monotonicMs < this.testEndsMs;
    return testing ? { ...wanted, light: true, sounder: true } : wanted;
  }

  private report(): void {
    const { clock, site, dryRun } = this.context;
    const faults = this.outputs.flatMap((output) => {
      const fault = output.fault();
      return fault ? { name: output.name, reason: fault } : [];
    });
    const finding: Finding = {
      kind: 'notification-failed',
      evidence: { cause: OUTPUT_FAULT_CAUSE },
      facts: { about: 'stuck-signals', outputs: faults },
    };
    const present = faults.length > 0 ? [inWords(finding, site)] : [];
    const allWork = dryRun || this.outputs.every((output) => output.works());
    const absent = allWork ? (['notification-failed'] as const) : [];
    const assessments = [{ subject: site.id, present, absent }];
    this.parts.alarms.process({ ...clock.now(), source: 'alarm-outputs', assessments });
  }

  private answers({ point }: SignalOutput): boolean {
    return this.latestPoll?.devices.find(({ id }) => id === point.device)?.online === true;
  }
}
