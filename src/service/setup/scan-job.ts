// One scan of one bus, which can be watched and stopped while it runs.
import type { Bus, Device } from '../../devices/model.js';
import type { ProfileLibrary } from '../../devices/profile-library.js';
import { errorMessage } from '../../input/problems.js';
import type { Reads } from '../../modbus/channel.js';
import { timingOf } from '../../modbus/device-reader.js';
import { deviceAnswered, wasSent } from '../../modbus/exchange.js';
import { LONGEST_GUESS_MS } from '../../modbus/guest-reads.js';
import { recognise, type Suggestion } from '../../modbus/recognise.js';
import type { ScanPlan } from '../../modbus/scan-plan.js';
import { scanThrough, type ScannedUnit } from '../../modbus/scan.js';

export interface FoundUnit extends ScannedUnit {
  /** Best first. Null while the unit is being looked at, or if that was cut short. */
  suggestions: Suggestion[] | null;
}

export interface ScanView {
  state: 'running' | 'done' | 'stopped' | 'failed';
  /** Why it failed. */
  reason: string | null;
  unitsTried: number;
  unitsToTry: number;
  /** The address answers whichever unit is asked for, so it was taken for one device. */
  answersEveryUnit: boolean;
  units: FoundUnit[];
}

interface ScanOrder {
  bus: Bus;
  devices: Device[];
  plan: ScanPlan;
  /** A person chose the units. */
  isRanged: boolean;
  library: ProfileLibrary;
  channel: Reads;
}

/** No real bus has devices at all of these. */
const UNLIKELY_UNITS = [173, 211, 239];

export class ScanJob {
  readonly bus: Bus;
  readonly view: ScanView;
  /** A map that could not be asked for must not count as one that does not fit. */
  private unsent = 0;

  constructor(private readonly order: ScanOrder) {
    this.bus = order.bus;
    this.view = {
      state: 'running',
      reason: null,
      unitsTried: 0,
      unitsToTry: order.plan.units.length,
      answersEveryUnit: false,
      units: [],
    };
  }

  async run(): Promise<void> {
    try {
      const { reason } = await this.scan();
      this.end(reason === undefined ? 'done' : 'failed', reason);
    } catch (error) {
      this.end('failed', errorMessage(error));
      throw error;
    }
  }

  /** No request follows the one that is under way. */
  stop(): void {
    this.end('stopped');
  }

  private end(state: ScanView['state'], reason?: string): void {
    if (this.view.state === 'running') Object.assign(this.view, { state, reason: reason ?? null });
  }

  private readonly channel: Reads = {
    read: async (request, timing) => {
      const reply =
        this.view.state === 'running'
          ? await this.order.channel.read(request, timing)
          : ({ ok: false, fault: 'cancelled', reason: 'the scan was stopped' } as const);
      if (!wasSent(reply)) this.unsent++;
      return reply;
    },
  };

  private async scan(): ReturnType<typeof scanThrough> {
    const { bus, devices, plan, isRanged } = this.order;
    const { view } = this;
    view.answersEveryUnit = !isRanged && bus.transport === 'tcp' && (await this.answersEveryUnit());
    const known = devices.map(({ unit }) => unit);
    const ofOneDevice = known.length > 0 ? [...new Set(known)] : [1];
    const units = view.answersEveryUnit ? ofOneDevice : plan.units;
    view.unitsToTry = units.length;
    return scanThrough(this.channel, bus, devices, {
      ...plan,
      units,
      onProgress: (done) => (view.unitsTried = done),
      onUnit: (unit) => this.lookAt(unit),
    });
  }

  private async answersEveryUnit(): Promise<boolean> {
    const { question, timeoutMs } = this.order.plan;
    const timing = { ...timingOf(this.bus), timeoutMs, mayBeSilent: true };
    for (const unit of UNLIKELY_UNITS) {
      if (!deviceAnswered(await this.channel.read({ ...question, unit }, timing))) return false;
    }
    return true;
  }

  /** A device that the site file has is polled, and is spared the guessing. */
  private async lookAt(scanned: ScannedUnit): Promise<void> {
    const isNew = scanned.state === 'answers' && scanned.device === null;
    const found: FoundUnit = { ...scanned, suggestions: isNew ? null : [] };
    this.view.units.push(found);
    if (!isNew) return;
    const { library, plan } = this.order;
    // Some devices meet an address that they lack with silence.
    const timeoutMs = Math.max(plan.timeoutMs, Math.min(this.bus.timeoutMs, LONGEST_GUESS_MS));
    const bus = { ...this.bus, timeoutMs };
    const unsentBefore = this.unsent;
    const suggestions = await recognise({ bus, library, unit: found.unit, channel: this.channel });
    if (this.unsent === unsentBefore) found.suggestions = suggestions;
  }
}
