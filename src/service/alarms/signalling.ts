import { wantedSignals } from '../../alarms/signals.js';
import type { PointRef } from '../../devices/model.js';
import type { Condition } from '../../readings/conditions.js';
import type { Poll } from '../../readings/poll.js';
import { pointName } from '../../site/names.js';
import { signals, type Signal } from '../../site/sections/alarms.js';
import type { CancelTimer } from '../../time/clock.js';
import { SECOND_MS } from '../../time/durations.js';
import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';
import type { AlarmService } from './alarm-service.js';

const RETRY_MS = 2 * SECOND_MS;
const WRITES_BEFORE_AN_ALARM = 3;
/** Another master may undo each write a moment later, so a state must last to count as kept. */
const KEPT_FOR_MS = 10 * SECOND_MS;

const signalNames: Record<Signal, string> = {
  light: 'alarm light',
  sounder: 'sounder',
  healthyRelay: 'all-well relay',
};

export interface OutputView {
  signal: Signal;
  point: string;
  /** Whether it should be on. */
  wanted: boolean;
  /** Whether the device was last read in that state. */
  confirmed: boolean;
  problem: string | null;
}

interface Output {
  signal: Signal;
  point: PointRef;
  wanted: boolean | undefined;
  writing: Promise<void> | undefined;
  /** Writes since the output last kept its state. */
  writes: number;
  writtenAtMs: number;
  failure: string | undefined;
}

/** Drives the light, the sounder and the all-well relay. It needs no flow. */
export class Signalling implements Part {
  private readonly outputs: Output[];
  private latestPoll: Poll | undefined;
  private polledAtMs = 0;
  private cancelTicks: CancelTimer | undefined;

  constructor(
    private readonly context: ServiceContext,
    private readonly parts: Pick<SiteService, 'poller' | 'watchdog'>,
    private readonly alarms: Pick<AlarmService, 'list' | 'process'>,
  ) {
    const idle = { wanted: undefined, writing: undefined, failure: undefined };
    this.outputs = signals.flatMap((signal) => {
      const point = context.site.alarms.outputs[signal];
      return point ? { ...idle, signal, point, writes: 0, writtenAtMs: -Infinity } : [];
    });
  }

  start(): void {
    const { clock, events, dryRun } = this.context;
    // Nothing is written, so an alarm about an output from an earlier run has no cause any more.
    if (this.outputs.length === 0 || dryRun) this.report([], true);
    if (this.outputs.length === 0) return;
    this.polledAtMs = clock.now().monotonicMs;
    events.on('poll', this.notePoll).on('alarmsChanged', this.drive);
    this.cancelTicks = clock.every(SECOND_MS, () => this.tick());
  }

  /** Nothing is watched from here on, and the all-well relay says so. */
  async stop(): Promise<void> {
    const { events, dryRun, isReloading, log } = this.context;
    this.cancelTicks?.();
    events.off('poll', this.notePoll).off('alarmsChanged', this.drive);
    await Promise.all(this.outputs.flatMap(({ writing }) => writing ?? []));
    if (dryRun || isReloading()) return;
    for (const output of this.outputs) {
      // Nobody could silence the sounder any more.
      if (output.signal === 'light' || this.holds(output, false)) continue;
      const { reason } = await this.parts.poller.write(output.point, 0);
      if (reason) log.warn(`The ${describe(output)} could not be switched off: ${reason}`);
    }
  }

  view(): OutputView[] {
    const wanted = this.wanted();
    return this.outputs.map((output) => {
      const { signal, point } = output;
      const confirmed = this.holds(output, wanted[signal]);
      const problem = this.problem(output, confirmed);
      return { signal, point: pointName(point), wanted: wanted[signal], confirmed, problem };
    });
  }

  private problem(output: Output, confirmed: boolean): string | null {
    if (this.context.dryRun) return 'dry run: nothing is written';
    if (!this.answers(output)) return 'its device does not answer';
    if (isFaulty(output)) return whyFaulty(output);
    return confirmed ? null : (output.failure ?? null);
  }

  private readonly notePoll = (poll: Poll): void => {
    this.latestPoll = poll;
    this.polledAtMs = poll.monotonicMs;
    this.drive();
  };

  private readonly drive = (): void => {
    const wanted = this.wanted();
    for (const output of this.outputs) {
      const on = wanted[output.signal];
      if (output.writing) continue;
      if (output.wanted !== on) this.turn(output, on);
      if (!this.context.dryRun) this.enforce(output, on);
    }
  };

  private wanted(): Record<Signal, boolean> {
    return wantedSignals(this.alarms.list(), this.context.site.alarms.outputPriority);
  }

  private turn(output: Output, on: boolean): void {
    const { dryRun, log } = this.context;
    output.wanted = on;
    output.writtenAtMs = -Infinity;
    if (!output.failure && !isFaulty(output)) output.writes = 0;
    if (dryRun) log.info(`Dry run: the ${describe(output)} would be ${on ? 'on' : 'off'}`);
  }

  private enforce(output: Output, on: boolean): void {
    const { monotonicMs } = this.context.clock.now();
    const sinceWriteMs = monotonicMs - output.writtenAtMs;
    if (this.holds(output, on)) {
      if (sinceWriteMs >= KEPT_FOR_MS) Object.assign(output, { writes: 0, failure: undefined });
      return;
    }
    // All is not known to be well before the first poll has been judged.
    if (on && output.signal === 'healthyRelay' && !this.parts.watchdog.isHealthy()) return;
    if (sinceWriteMs < RETRY_MS || !this.answers(output)) return;
    output.writtenAtMs = monotonicMs;
    output.writing = this.parts.poller.write(output.point, Number(on)).then(({ reason }) => {
      output.writing = undefined;
      output.writes++;
      if (reason && reason !== output.failure)
        this.context.log.warn(`The ${describe(output)} could not be switched: ${reason}`);
      output.failure = reason;
    });
  }

  private tick(): void {
    this.keepPolling();
    this.drive();
    if (this.context.dryRun) return;
    // A silent device has an alarm of its own.
    const answering = this.outputs.filter((output) => this.answers(output));
    const allKept = this.outputs.every(
      (output) => output.writes === 0 && this.holds(output, output.wanted ?? false),
    );
    this.report(answering.filter(isFaulty), allKept);
  }

  /** Without a read node nobody opens the buses, and the all-well relay would stay on for ever. */
  private keepPolling(): void {
    const { clock, events } = this.context;
    const { monotonicMs } = clock.now();
    if (monotonicMs - this.polledAtMs <= this.parts.watchdog.stallMs) return;
    if (!this.alarms.list().some(({ kind, active }) => active && kind === 'monitoring-stalled'))
      return;
    this.polledAtMs = monotonicMs;
    this.parts.poller.start((poll) => events.emit('poll', poll));
  }

  private report(faulty: Output[], allWork: boolean): void {
    const { clock, site } = this.context;
    const present = faulty.length > 0 ? [faultCondition(faulty)] : [];
    const absent = allWork ? (['notification-failed'] as const) : [];
    const assessments = [{ subject: site.id, present, absent }];
    this.alarms.process({ ...clock.now(), source: 'alarm-outputs', assessments });
  }

  private holds({ point }: Output, on: boolean): boolean {
    return this.parts.poller.outputValue(point) === Number(on);
  }

  private answers({ point }: Output): boolean {
    return this.latestPoll?.devices.find(({ id }) => id === point.device)?.online === true;
  }
}

function describe({ signal, point }: Output): string {
  return `${signalNames[signal]} (${pointName(point)})`;
}

function isFaulty({ writes }: Output): boolean {
  return writes >= WRITES_BEFORE_AN_ALARM;
}

function whyFaulty({ failure }: Output): string {
  return failure ?? 'it does not keep the state that was written';
}

function faultCondition(faulty: Output[]): Condition {
  return {
    kind: 'notification-failed',
    message: faulty
      .map((output) => `The ${describe(output)} cannot be switched: ${whyFaulty(output)}.`)
      .join(' '),
    advice:
      "Check the point's address, that the relay is not under manual control, and that nothing else writes to it.",
  };
}
