import { systemClock, type Clock } from '../../time/clock.js';
import { SECOND_MS } from '../../time/durations.js';
import type { Plant } from '../plant.js';
import { Gateway } from './gateway.js';

export interface ServeOptions {
  clock?: Clock;
  /** Seconds in the plant for each second on the clock. With 0 the caller does the stepping. */
  speed?: number;
  /** How often the plant is stepped, on the clock. */
  tickMs?: number;
}

export interface Traffic {
  requests: number;
  /** Every write that arrived, also those that were refused. */
  writes: number;
}

export interface PlantServers {
  /** The loopback port of each bus. */
  ports: Record<string, number>;
  traffic(): Traffic;
  /** Closes and reopens ports after `unplug` and `plugIn` now, not at the next tick. */
  followPlugs(): Promise<void>;
  stop(): Promise<void>;
}

/** Puts the plant behind one Modbus TCP server per bus, on free loopback ports, and runs it. */
export async function servePlant(plant: Plant, options: ServeOptions = {}): Promise<PlantServers> {
  const { clock = systemClock, speed = 1, tickMs = 250 } = options;
  if (!Number.isFinite(speed) || speed < 0) throw new RangeError(`Cannot run at speed ${speed}`);
  const gateways = plant.links.buses.map((bus) => new Gateway(plant, bus));

  async function followPlugs(): Promise<void> {
    await Promise.all(gateways.map((gateway) => gateway.followPlug()));
  }

  async function stopGateways(): Promise<void> {
    await Promise.all(gateways.map((gateway) => gateway.stop()));
  }

  try {
    await followPlugs();
  } catch (error) {
    await stopGateways();
    throw error;
  }

  let steppedToMs = clock.now().monotonicMs;
  const cancel = clock.every(tickMs, () => {
    const { monotonicMs } = clock.now();
    plant.step(((monotonicMs - steppedToMs) * speed) / SECOND_MS);
    steppedToMs = monotonicMs;
    // Another socket may hold a port for a moment after an unplugging: the next tick tries again.
    followPlugs().catch(() => undefined);
  });

  return {
    ports: Object.fromEntries(gateways.map((gateway) => [gateway.bus, gateway.port])),
    traffic: () => ({
      requests: gateways.reduce((sum, gateway) => sum + gateway.requests, 0),
      writes: gateways.reduce((sum, gateway) => sum + gateway.writes, 0),
    }),
    followPlugs,
    stop() {
      cancel();
      return stopGateways();
    },
  };
}
