import type { Logger } from 'pino';
import { encodeWord } from '../devices/decode.js';
import { pointName, type Bus, type PointRef } from '../devices/model.js';
import { roleConverter } from '../devices/role-value.js';
import type { PolledSite } from '../devices/usage.js';
import { goodValue, type LinkState, type Poll } from '../readings/poll.js';
import type { Clock } from '../time/clock.js';
import { ChannelPool } from './channel-pool.js';
import type { ChannelOptions, Timing } from './channel.js';
import type { Reply, Request } from './exchange.js';
import { GuestReads } from './guest-reads.js';
import { PollLoop } from './poll-loop.js';
import { SiteReader } from './site-reader.js';
import { busStatistics, deviceStatistics } from './site-statistics.js';
import type { PollerStatistics } from './statistics.js';
import {
  failed,
  setUpWatchdog,
  writeWord,
  type Target,
  type WatchdogSettings,
  type WriteResult,
} from './writes.js';

export type { BusStatistics, DeviceStatistics, PollerStatistics } from './statistics.js';
export type { WatchdogSettings, WriteResult } from './writes.js';

export interface PollerOptions {
  site: PolledSite;
  clock: Clock;
  log: Logger;
  channels?: ChannelOptions;
}

function notAnOutput(ref: PointRef): WriteResult {
  return failed(`${pointName(ref)} is not named as an output in the site file`);
}

/** Reads a site's points at its poll interval. It writes only when asked to, and only to outputs. */
export class Poller {
  private readonly reader: SiteReader;
  private readonly offline = { bus: new Set<string>(), device: new Set<string>() };
  private loop: PollLoop | undefined;
  private guests: GuestReads | undefined;
  private stopping: Promise<unknown> | undefined;

  constructor(private readonly options: PollerOptions) {
    this.reader = new SiteReader(options.site, options.clock);
  }

  /** Polls at once, and then at every interval. Starting again replaces the receiver. */
  start(onPoll: (poll: Poll) => void): void {
    const { site, clock, log } = this.options;
    if (this.loop) void this.stop();
    const loop = new PollLoop({
      readers: [...this.reader.busReaders.values()],
      pool: new ChannelPool(this.options.channels),
      pollMs: site.pollMs,
      clock,
      onDue: () => onPoll(this.takePoll()),
      onError: (error) => log.error({ err: error }, 'A poll could not be completed'),
    });
    this.loop = loop;
    this.guests = new GuestReads(loop, clock);
    // The run before may still hold a serial port.
    if (this.stopping) void this.stopping.then(() => loop.start());
    else loop.start();
  }

  /** Resolves when every connection is closed. No poll follows the call. */
  async stop(): Promise<void> {
    const stopping = Promise.all([this.stopping, this.loop?.stop()]);
    this.loop = undefined;
    this.guests?.stop();
    this.guests = undefined;
    this.stopping = stopping;
    await stopping;
    if (this.stopping === stopping) this.stopping = undefined;
  }

  /** An output's state, 0 or 1, at the latest reading. Undefined unless that reading is good. */
  outputValue(ref: PointRef): number | undefined {
    const source = this.reader.output(ref);
    const ages = this.reader.placements.get(ref.device)?.busReader.ages;
    if (!source || !ages) return undefined;
    const toState = roleConverter(source.point, 'output');
    return goodValue(source.reading(toState, this.options.clock.now(), ages));
  }

  /** A read for somebody who is setting up, between the polls and on their connection. */
  readAsGuest(bus: Bus, request: Request, timing: Timing): Promise<Reply> {
    if (this.guests && !this.stopping) return this.guests.read(bus, request, timing);
    return Promise.resolve({ ok: false, fault: 'cancelled', reason: 'polling is not running' });
  }

  /** Sets an output, ahead of all reads, and reads it back. Never rejects. */
  async write(ref: PointRef, value: number): Promise<WriteResult> {
    const source = this.reader.output(ref);
    if (!source) return notAnOutput(ref);
    const { point, cells } = source;
    const name = pointName(ref);
    if (!point.writable) return failed(`${name} is not writable`);
    const word = encodeWord(point, value);
    if (word === undefined) return failed(`${name} cannot be set to ${value}`);
    const target = this.target(ref.device);
    if (typeof target === 'string') return failed(target);

    const result = await writeWord(target, point.table, point.address, word);
    // The next poll must not show the state from before the write.
    if (result.outcome === 'confirmed') {
      cells[0].fill(Buffer.of(word >> 8, word & 0xff), point.address, this.options.clock.now());
    }
    return result;
  }

  /** Makes a relay module fall back to safe states when polls stop. Never rejects. */
  async armWatchdog(deviceId: string, settings: WatchdogSettings): Promise<WriteResult> {
    if (settings.safeStates.size === 0) return failed('no output was given');
    for (const point of settings.safeStates.keys()) {
      const ref = { device: deviceId, point };
      if (!this.reader.output(ref)) return notAnOutput(ref);
    }
    const target = this.target(deviceId);
    return typeof target === 'string' ? failed(target) : setUpWatchdog(target, settings);
  }

  /** Of every bus and device in the site file, used or not. */
  statistics(): PollerStatistics {
    const { buses, devices } = this.options.site;
    const { busReaders, placements } = this.reader;
    return {
      buses: Array.from(buses.values(), (bus) =>
        busStatistics(bus, busReaders.get(bus.id), this.loop?.pool.channelOf(bus).connections ?? 0),
      ),
      devices: Array.from(devices.values(), (device) =>
        deviceStatistics(device, placements.get(device.id)),
      ),
    };
  }

  /** Where a write goes, or why it cannot. */
  private target(deviceId: string): Target | string {
    const placement = this.reader.placements.get(deviceId);
    if (!this.loop || this.stopping || !placement) return 'polling is not running';
    const { busReader, reader, health } = placement;
    const { bus, state } = busReader;
    if (state.online === false) return `the bus "${bus.id}" is offline: ${state.reason ?? ''}`;
    if (health.online === false) return `the device is offline: ${health.reason ?? ''}`;
    const { device, timing, bitReads } = reader;
    return { device, channel: this.loop.pool.channelOf(bus), timing, bitReads };
  }

  private takePoll(): Poll {
    const poll = this.reader.poll(this.options.clock.now());
    this.logChanges('bus', poll.buses);
    this.logChanges('device', poll.devices);
    return poll;
  }

  private logChanges(kind: 'bus' | 'device', states: LinkState[]): void {
    const offline = this.offline[kind];
    for (const { id, online, reason } of states) {
      if (online === true && offline.delete(id)) {
        this.options.log.info({ [kind]: id }, `The ${kind} ${id} answers again`);
      } else if (online === false && !offline.has(id)) {
        offline.add(id);
        this.options.log.warn({ [kind]: id }, `The ${kind} ${id} is offline: ${reason ?? ''}`);
      }
    }
  }
}
