// Sets outputs. It sends only what control wants at that moment, so an old command never goes out.
import type { Loop, WriteAttempts } from '../../control/loop.js';
import type { Command, CommandResult } from '../../control/model.js';
import { isUnreadable } from '../../control/senses.js';
import type { Poller } from '../../modbus/poller.js';
import { SECOND_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';

const ATTEMPTS_IN_A_FAULT = 3;
const TURNS_AT_A_STOP = 2;
const LONGEST_RETRY_MS = 30 * SECOND_MS;
const NOT_KEPT = 'it takes each command, and then changes back';

export class OutputWriter {
  private readonly lastOnBus = new Map<string, Promise<unknown>>();
  private queued = 0;
  /** By device: the writes that waited while it failed to answer. Each would cost a timeout. */
  private readonly silentThrough = new Map<string, number>();

  constructor(
    private readonly context: ServiceContext,
    private readonly poller: Pick<Poller, 'write'>,
    private readonly loops: ReadonlyMap<string, Loop>,
  ) {}

  /** Call it after each step. An output that was read in its state, or is out of reach, starts afresh. */
  review(): void {
    for (const loop of this.loops.values()) {
      if (!loop.attempts) continue;
      const { on, pending } = loop.attempts;
      const isOutOfReach = loop.readings.output?.cause === 'no-reply';
      const isSettled = loop.output === on || loop.output === loop.commanded;
      if (!pending && (isSettled || isOutOfReach)) loop.attempts = undefined;
    }
  }

  /** Why the output cannot be set, while that is so. */
  fault(loop: Loop): string | undefined {
    if (this.context.dryRun) return undefined;
    if (isUnreadable(loop.readings.output)) return 'its device refuses to read it';
    const { attempts } = loop;
    if (!attempts || attempts.count < ATTEMPTS_IN_A_FAULT) return undefined;
    return attempts.problem ?? NOT_KEPT;
  }

  faultCount(): number {
    return [...this.loops.values()].filter((loop) => loop.attempts && this.fault(loop)).length;
  }

  /** False while the same write is on its way, or must wait before it is tried again. */
  isDue(loop: Loop, on: boolean): boolean {
    const { attempts } = loop;
    if (attempts?.on !== on) return true;
    return !attempts.pending && this.context.clock.now().monotonicMs >= attempts.nextAtMs;
  }

  /** One at a time on each bus, in the order given. Never rejects. */
  write(loop: Loop, command: Command): Promise<CommandResult> {
    const { site } = this.context;
    const { on } = command;
    const earlier = loop.attempts;
    const fresh = { on, count: 0, pending: true, nextAtMs: 0, problem: undefined };
    const attempts = earlier?.on === on ? { ...earlier, pending: true } : fresh;
    loop.attempts = attempts;

    const output = site.circuits.get(loop.plan.id)?.points.output;
    const bus = site.devices.get(output?.device ?? '')?.bus ?? '';
    const number = ++this.queued;
    const written = (this.lastOnBus.get(bus) ?? Promise.resolve()).then(async () => {
      const result = await this.send(loop, command, number);
      this.note(attempts, result);
      return result;
    });
    this.lastOnBus.set(bus, written);
    return written;
  }

  /**
   * The last writes before a stop, to the devices that answer first. Nothing will try again later, so
   * what fails gets a second turn. Resolves when all writes have ended.
   */
  async leave(commands: readonly Command[]): Promise<void> {
    const all = commands.flatMap((command) => {
      const loop = this.loops.get(command.circuit);
      return loop ? { loop, command, isDone: false } : [];
    });
    const isInDoubt = ({ loop }: { loop: Loop }): number => Number(loop.energised === null);
    all.sort((a, b) => isInDoubt(a) - isInDoubt(b));
    for (let turn = 0; turn < TURNS_AT_A_STOP; turn++) {
      const writes = all.map(async (each) => {
        if (each.isDone) return;
        each.isDone = (await this.write(each.loop, each.command)).problem === undefined;
      });
      await Promise.all([...writes, ...this.lastOnBus.values()]);
    }
  }

  private async send(loop: Loop, command: Command, number: number): Promise<CommandResult> {
    const { site, dryRun } = this.context;
    const output = site.circuits.get(loop.plan.id)?.points.output;
    if (!output || loop.commanded !== command.on) return dropped(command);
    if (dryRun) return { ...command, outcome: 'dry-run' };
    if (number <= (this.silentThrough.get(output.device) ?? 0)) {
      return { ...command, outcome: 'dropped', problem: 'its device has just failed to answer' };
    }
    const coil = Number(command.on !== loop.plan.inverted);
    loop.unconfirmed = command.on;
    const { outcome, reason, unanswered } = await this.poller.write(output, coil);
    if (unanswered) this.silentThrough.set(output.device, this.queued);
    return outcome === 'confirmed'
      ? { ...command, outcome }
      : { ...command, outcome, problem: reason };
  }

  private note(attempts: WriteAttempts, { circuit, on, outcome, problem }: CommandResult): void {
    const { site, clock, log } = this.context;
    attempts.pending = false;
    if (outcome === 'dropped' || outcome === 'dry-run') return;
    if (problem !== undefined && problem !== attempts.problem) {
      log.warn(`${circuit} could not be switched ${on ? 'on' : 'off'}: ${problem}`);
    }
    attempts.problem = problem;
    const overdue = ++attempts.count - ATTEMPTS_IN_A_FAULT;
    const waitMs = overdue < 0 ? 0 : Math.min(site.pollMs * 2 ** overdue, LONGEST_RETRY_MS);
    attempts.nextAtMs = clock.now().monotonicMs + waitMs;
  }
}

export function dropped(command: Command): CommandResult {
  return { ...command, outcome: 'dropped', problem: 'it is not what control wants now' };
}
