// What the flags of `probe` and `scan` select.
import type { Bus, Device } from '../../devices/model.js';
import { InputError } from '../../input/problems.js';
import { unknownName } from '../../input/suggest.js';
import type { Site } from '../../site/model.js';

function choose<T>(what: string, all: ReadonlyMap<string, T>, id: string | undefined): T[] {
  if (all.size === 0) throw new InputError(`The site file defines no ${what}.`);
  if (id === undefined) return [...all.values()];
  const chosen = all.get(id);
  if (chosen === undefined) throw new InputError(unknownName(what, id, [...all.keys()]));
  return [chosen];
}

export function chooseBuses(site: Site, id: string | undefined): Bus[] {
  return choose('bus', site.buses, id);
}

export function chooseDevices(site: Site, flags: { bus?: string; device?: string }): Device[] {
  const devices = choose('device', site.devices, flags.device);
  const busIds = chooseBuses(site, flags.bus).map(({ id }) => id);
  const chosen = devices.filter(({ bus }) => busIds.includes(bus));
  if (chosen.length > 0) return chosen;
  const subject = flags.device === undefined ? 'No device is' : `"${flags.device}" is not`;
  throw new InputError(`${subject} on the bus "${flags.bus ?? ''}".`);
}
