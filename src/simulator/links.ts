import type { LinkState, Poll } from '../readings/poll.js';
import { SECOND_MS } from '../time/durations.js';
import type { PlantDescription } from './description.js';
import type { DeviceLayout } from './layout.js';
import { seedFor, uniformAt } from './random.js';

/** Which gateways and devices can be reached. */
export class Links {
  readonly buses: readonly string[];
  /** The ids of unplugged gateways and silent devices. */
  readonly unplugged = new Set<string>();
  private readonly seeds: Map<string, number>;

  constructor(
    private readonly plant: PlantDescription,
    private readonly devices: readonly DeviceLayout[],
  ) {
    this.buses = [...new Set(devices.map((device) => device.bus))];
    this.seeds = new Map(devices.map(({ id }) => [id, seedFor(plant.seed, id)]));
  }

  setPlugged(id: string, plugged: boolean): void {
    if (!this.seeds.has(id) && !this.buses.includes(id)) {
      throw new RangeError(`The plant has no gateway or device "${id}"`);
    }
    if (plugged) this.unplugged.delete(id);
    else this.unplugged.add(id);
  }

  answers(device: DeviceLayout, timeMs: number): boolean {
    const { unplugged } = this;
    if (unplugged.size > 0 && (unplugged.has(device.id) || unplugged.has(device.bus))) return false;
    const { dropouts } = this.plant;
    if (!dropouts) return true;
    const seed = this.seeds.get(device.id) ?? 0;
    const period = Math.floor(timeMs / SECOND_MS / dropouts.outageS);
    return (
      uniformAt(seed, period) >= dropouts.outageShare &&
      uniformAt(~seed, timeMs) >= dropouts.readShare
    );
  }

  states(timeMs: number): Pick<Poll, 'buses' | 'devices'> {
    const state = (id: string, online: boolean, reason: string): LinkState =>
      online ? { id, online } : { id, online, reason };
    return {
      buses: this.buses.map((id) => state(id, !this.unplugged.has(id), 'connection refused')),
      devices: this.devices.map((device) =>
        this.unplugged.has(device.bus)
          ? { id: device.id, online: null }
          : state(device.id, this.answers(device, timeMs), 'no reply'),
      ),
    };
  }
}
