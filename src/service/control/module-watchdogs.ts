// Keeps the safe states in relay modules that have a watchdog in step with control.
import type { Loop } from '../../control/loop.js';
import { fitting } from '../../control/supply.js';
import type { Poller } from '../../modbus/poller.js';
import { watchdogTimeoutMs } from '../../site/sections/control-defaults.js';
import { MINUTE_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';

interface Module {
  deviceId: string;
  /** By point name. */
  loops: Map<string, Loop>;
  /** The safe states that were last sent, as bits. Undefined after the module was out of reach. */
  sent: number | undefined;
  retryAtMs: number;
  arming: Promise<void> | undefined;
  failures: number;
  problem: string | undefined;
}

const FAILURES_IN_A_FAULT = 3;
const RETRY_A_FAULT_MS = 10 * MINUTE_MS;

/** A high limit comes and goes too often for a setting that lives in flash memory. */
function heatsUnattended({ kept, plan, tooEarly }: Loop): boolean {
  if (kept.trip || kept.lockOut || tooEarly) return false;
  return plan.onStop === 'keep' ? plan.sensorLossDuty === 1 : plan.onStop === 'on';
}

export class ModuleWatchdogs {
  private readonly modules = new Map<string, Module>();
  private readonly covered: Loop[] = [];
  /** A module's fault is told on its first circuit alone. */
  private readonly byFirstLoop = new Map<Loop, Module>();

  constructor(
    private readonly context: ServiceContext,
    private readonly poller: Pick<Poller, 'armWatchdog'>,
    loops: Iterable<Loop>,
  ) {
    const { site, dryRun } = context;
    if (dryRun || watchdogTimeoutMs(site) === undefined) return;
    for (const loop of loops) {
      const output = site.circuits.get(loop.plan.id)?.points.output;
      if (!output || !site.devices.get(output.device)?.watchdog?.outputs.has(output.point))
        continue;
      const module = this.modules.get(output.device) ?? this.add(output.device, loop);
      module.loops.set(output.point, loop);
      this.covered.push(loop);
    }
  }

  fault(loop: Loop): string | undefined {
    const module = this.byFirstLoop.get(loop);
    return module && module.failures >= FAILURES_IN_A_FAULT ? module.problem : undefined;
  }

  /** Call it after each step. */
  review(): void {
    if (this.modules.size === 0) return;
    const asking = this.covered.filter(heatsUnattended);
    const heating = fitting(asking, this.context.site.control.currentLimitA ?? Infinity);
    const nowMs = this.context.clock.now().monotonicMs;
    for (const [firstLoop, module] of this.byFirstLoop) {
      let states = 0;
      for (const loop of module.loops.values()) states = 2 * states + Number(heating.has(loop));
      if (firstLoop.output === null) {
        // What answers next may be a replacement, with factory settings.
        module.sent = undefined;
      } else if (!module.arming && (states !== module.sent || nowMs >= module.retryAtMs)) {
        module.sent = states;
        module.arming = this.arm(module, heating);
      }
    }
  }

  /** Before a stop, or a module would switch on a circuit that was locked out a moment ago. */
  async settle(): Promise<void> {
    const running = (): Promise<void>[] =>
      [...this.modules.values()].flatMap(({ arming }) => arming ?? []);
    await Promise.all(running());
    this.review();
    await Promise.all(running());
  }

  private add(deviceId: string, firstLoop: Loop): Module {
    const module: Module = {
      deviceId,
      loops: new Map(),
      sent: undefined,
      retryAtMs: Infinity,
      arming: undefined,
      failures: 0,
      problem: undefined,
    };
    this.modules.set(deviceId, module);
    this.byFirstLoop.set(firstLoop, module);
    return module;
  }

  private async arm(module: Module, heating: ReadonlySet<Loop>): Promise<void> {
    const { site, clock, log } = this.context;
    const safeStates = new Map<string, boolean>();
    for (const [point, loop] of module.loops) {
      safeStates.set(point, heating.has(loop) !== loop.plan.inverted);
    }
    const timeoutMs = watchdogTimeoutMs(site) ?? 0;
    const { reason } = await this.poller.armWatchdog(module.deviceId, { timeoutMs, safeStates });
    module.arming = undefined;
    if (reason !== undefined && reason !== module.problem) {
      log.warn(`The watchdog of ${module.deviceId} could not be set up: ${reason}`);
    }
    module.problem = reason;
    module.failures = reason === undefined ? 0 : module.failures + 1;
    const waitMs = module.failures < FAILURES_IN_A_FAULT ? 0 : RETRY_A_FAULT_MS;
    module.retryAtMs = reason === undefined ? Infinity : clock.now().monotonicMs + waitMs;
  }
}
