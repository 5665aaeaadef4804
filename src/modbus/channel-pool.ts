import { realpathSync } from 'node:fs';
import { endpointOf, type Bus } from '../devices/model.js';
import { Channel, type ChannelOptions } from './channel.js';

/** Two names for one serial port, such as a link under /dev/serial/by-id, give the same key. */
function endpointKey(bus: Bus): string {
  try {
    return bus.transport === 'serial' ? realpathSync(bus.path) : endpointOf(bus);
  } catch {
    return endpointOf(bus);
  }
}

/** One channel for each endpoint, however many buses name it. */
export class ChannelPool {
  private readonly byEndpoint = new Map<string, Channel>();
  private readonly byBus = new Map<string, Channel>();

  constructor(private readonly options?: ChannelOptions) {}

  channelOf(bus: Bus): Channel {
    const known = this.byBus.get(bus.id);
    if (known) return known;
    const key = endpointKey(bus);
    const channel = this.byEndpoint.get(key) ?? new Channel(bus, this.options);
    this.byEndpoint.set(key, channel);
    this.byBus.set(bus.id, channel);
    return channel;
  }

  async close(): Promise<void> {
    await Promise.all([...this.byEndpoint.values()].map((channel) => channel.close()));
  }
}
