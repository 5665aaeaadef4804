// Looks at the site's buses for somebody who is setting up. It only reads, and outlasts reloads.
import { setTimeout as rest } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { interpretations, type Interpretation } from '../../devices/interpretations.js';
import { isBitTable, type Bus, type Device, type Table } from '../../devices/model.js';
import { LAST_ADDRESS } from '../../devices/point-schema.js';
import { ProfileLibrary } from '../../devices/profile-library.js';
import { numberingHint } from '../../devices/hints.js';
import { pointUses } from '../../devices/usage.js';
import { errorMessage } from '../../input/problems.js';
import type { Reads } from '../../modbus/channel.js';
import { timingOf } from '../../modbus/device-reader.js';
import { isAddressRefusal, type Failure } from '../../modbus/exchange.js';
import { probeBus, type ProbedDevice } from '../../modbus/probe.js';
import { planScan, type ScanFlags } from '../../modbus/scan-plan.js';
import type { Site } from '../../site/model.js';
import { tryAudit } from '../../store/audit.js';
import { MINUTE_MS } from '../../time/durations.js';
import type { RunningSite } from '../running-site.js';
import { ScanJob } from './scan-job.js';

export interface RawWords {
  /** From the address on; a bit is 0 or 1. Empty if the device gave none. */
  words: number[];
  reason: string | null;
  interpretations: Interpretation[];
}

/** Live values are asked for every few seconds. One entry in the audit trail stands for this long. */
const AUDIT_EVERY_MS = 10 * MINUTE_MS;
/** A reload or a redeploy stops the polling for a moment. */
const RESTART_WAIT = { tries: 10, everyMs: 200 };
/** The widest value first. Devices refuse a read that reaches past their map. */
const WORD_COUNTS = [4, 2, 1];

const cancelled = (reason: string): Failure => ({ ok: false, fault: 'cancelled', reason });

export class BusExplorer {
  /** By bus: the latest scan. */
  private readonly scans = new Map<string, ScanJob>();
  private readonly audited = new Map<string, number>();
  private readonly libraries = new WeakMap<Site, ProfileLibrary>();
  /** By bus: a reading under way, which serves all who ask meanwhile. */
  private readonly readings = new WeakMap<Bus, Promise<ProbedDevice[]>>();
  private stopped = false;

  constructor(private readonly running: RunningSite) {}

  library(): ProfileLibrary {
    const { site } = this.running;
    const library = this.libraries.get(site) ?? new ProfileLibrary(site.profilePaths);
    this.libraries.set(site, library);
    return library;
  }

  /** The latest scan of the bus, unless its settings have changed since. */
  scanOf(bus: Bus): ScanJob | undefined {
    const job = this.scans.get(bus.id);
    return job && isDeepStrictEqual(job.bus, bus) ? job : undefined;
  }

  startScan(bus: Bus, flags: ScanFlags, actor: string): ScanJob {
    const devices = this.devicesOn(bus);
    const plan = planScan(bus, devices, flags);
    const isRanged = flags.from !== undefined || flags.to !== undefined;
    const library = this.library();
    const job = new ScanJob({ bus, devices, plan, isRanged, library, channel: this.share(bus) });
    this.scans.get(bus.id)?.stop();
    this.scans.set(bus.id, job);
    const { context } = this.running.service;
    const detail = `units ${plan.units[0] ?? ''} to ${plan.units.at(-1) ?? ''}`;
    tryAudit(context, { actor, action: 'bus-scanned', subject: bus.id, detail });
    job.run().catch((error: unknown) => context.log.error(`A scan failed: ${errorMessage(error)}`));
    return job;
  }

  /** Every point of every device that the site file has on the bus. */
  points(bus: Bus, actor: string): Promise<ProbedDevice[]> {
    this.noteLook(bus, actor, 'live values');
    const reading =
      this.readings.get(bus) ??
      probeBus(bus, this.devicesOn(bus), this.share(bus), pointUses(this.running.site)).finally(
        () => this.readings.delete(bus),
      );
    this.readings.set(bus, reading);
    return reading;
  }

  async tryDevice(bus: Bus, device: Device, actor: string): Promise<ProbedDevice | undefined> {
    this.noteLook(bus, actor, `unit ${device.unit}`);
    const [probed] = await probeBus(bus, [device], this.share(bus));
    return probed;
  }

  async rawWords(
    bus: Bus,
    place: { unit: number; table: Table; address: number },
    actor: string,
  ): Promise<RawWords> {
    const { unit, table, address } = place;
    this.noteLook(bus, actor, `unit ${unit}`);
    const timing = timingOf(
      bus,
      this.devicesOn(bus).find((device) => device.unit === unit),
    );
    const counts = isBitTable(table) ? [1] : WORD_COUNTS;
    let reason = '';
    for (const count of counts.filter((words) => address + words - 1 <= LAST_ADDRESS)) {
      const reply = await this.share(bus).read({ ...place, count }, timing);
      if (reply.ok) {
        const { data } = reply;
        const words = Array.from({ length: count }, (_, index) => data.readUInt16BE(2 * index));
        return {
          words,
          reason: null,
          interpretations: isBitTable(table) ? [] : interpretations(data),
        };
      }
      const hint = isAddressRefusal(reply) ? numberingHint(address) : undefined;
      reason = hint ? `${reply.reason}. ${hint}` : reply.reason;
      if (!isAddressRefusal(reply)) break;
    }
    return { words: [], reason, interpretations: [] };
  }

  stop(): void {
    this.stopped = true;
  }

  private devicesOn({ id }: Bus): Device[] {
    return [...this.running.site.devices.values()].filter(({ bus }) => bus === id);
  }

  /** Reads through whichever poller is running, for as long as the site has the bus as it is. */
  private share(bus: Bus): Reads {
    return {
      read: async (request, timing) => {
        for (let tries = 1; !this.stopped; tries++) {
          await this.running.settled();
          const { poller, context } = this.running.service;
          if (!isDeepStrictEqual(context.site.buses.get(bus.id), bus)) {
            return cancelled('the connection was changed meanwhile');
          }
          const reply = await poller.readAsGuest(bus, request, timing);
          if (reply.ok || reply.fault !== 'cancelled' || tries === RESTART_WAIT.tries) return reply;
          await rest(RESTART_WAIT.everyMs);
        }
        return cancelled('the service is stopping');
      },
    };
  }

  private noteLook(bus: Bus, actor: string, detail: string): void {
    const { context } = this.running.service;
    const { monotonicMs } = context.clock.now();
    for (const [key, sinceMs] of this.audited) {
      if (monotonicMs - sinceMs >= AUDIT_EVERY_MS) this.audited.delete(key);
    }
    const key = JSON.stringify([actor, bus.id, detail]);
    if (this.audited.has(key)) return;
    this.audited.set(key, monotonicMs);
    tryAudit(context, { actor, action: 'bus-read', subject: bus.id, detail });
  }
}
