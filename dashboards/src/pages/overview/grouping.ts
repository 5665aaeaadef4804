import { descriptors } from '../../../../src/applications/index.js';
import type { Alarm, Application, CircuitView } from '../../api/types.js';
import { matchesSearch } from '../../format/text.js';
import type { Live } from '../../state/live-model.js';
import type { Preferences } from '../../state/preferences.js';
import { circuitLooks, standingOf, worstAlarms, type Standing } from '../circuit/circuit-look.js';

export interface Filter {
  search: string;
  application: Application | 'all';
  state: Standing | 'all' | 'abnormal';
}

export const noFilter: Filter = { search: '', application: 'all', state: 'all' };

/** A circuit on its own, or a floor's main and reserve. */
export interface Entry {
  circuits: [CircuitView, ...CircuitView[]];
  zone?: { name: string; alarm: Alarm | undefined };
  abnormal: boolean;
}

export interface Group {
  name: string;
  entries: Entry[];
}

function isAbnormal(circuit: CircuitView): boolean {
  return circuitLooks(circuit, undefined).some(({ tone }) => tone !== 'normal');
}

/** Alarms, then what is unknown or otherwise abnormal, then what is only unproven. */
function concern({ circuits, zone, abnormal }: Entry): number {
  if (!abnormal) return 0;
  if (zone?.alarm || circuits.some(({ status }) => status === 'alarm')) return 3;
  if (circuits.some((circuit) => isAbnormal(circuit) && standingOf(circuit) !== 'unproven'))
    return 2;
  return 1;
}

/** Where a list is cut short, a fault must not be in the hidden part. */
export function faultsFirst<T>(items: T[], shown: number, entriesIn: (item: T) => Entry[]): T[] {
  if (items.length <= shown) return items;
  const ranked = items.map((item) => ({ item, rank: Math.max(...entriesIn(item).map(concern)) }));
  return ranked.sort((a, b) => b.rank - a.rank).map(({ item }) => item);
}

function entriesOf({
  site,
  circuits,
  alarms,
}: Pick<Live, 'site' | 'circuits' | 'alarms'>): Entry[] {
  const zones = new Map(site.zones.map((zone) => [zone.id, zone]));
  const zoneAlarms = worstAlarms(alarms, 'zone');
  return [...circuits.values()].flatMap((circuit): Entry | [] => {
    const zone = zones.get(circuit.zone?.id ?? '');
    if (!zone) return { circuits: [circuit], abnormal: isAbnormal(circuit) };
    if (zone.main !== circuit.id) return [];
    const reserve = circuits.get(zone.reserve ?? '');
    const pair: Entry['circuits'] = reserve ? [circuit, reserve] : [circuit];
    const alarm = zoneAlarms.get(zone.id);
    const abnormal = alarm !== undefined || pair.some(isAbnormal);
    return { circuits: pair, zone: { name: zone.name, alarm }, abnormal };
  });
}

/** A floor stays whole, unless one state is asked for: that list must agree with its count. */
function filtered(entry: Entry, { search, application, state }: Filter): Entry | undefined {
  if (state === 'abnormal' && !entry.abnormal) return undefined;
  const [first, ...others] = entry.circuits.filter((circuit) => {
    const { id, name, location } = circuit;
    const texts = [id, name, location, entry.zone?.name, descriptors[circuit.application].label];
    return (
      (application === 'all' || circuit.application === application) &&
      (state === 'all' || state === 'abnormal' || standingOf(circuit) === state) &&
      matchesSearch(search, texts)
    );
  });
  if (!first) return undefined;
  return state === 'all' || state === 'abnormal'
    ? entry
    : { ...entry, circuits: [first, ...others] };
}

/** Groups and circuits keep the order of the site file, so that each is found where it was. */
export function groupCircuits(
  live: Pick<Live, 'site' | 'circuits' | 'alarms'>,
  filter: Filter,
  groupBy: Preferences['groupBy'],
): Group[] {
  const all = entriesOf(live);
  const byArea = groupBy === 'area' && all.some(({ circuits }) => circuits[0].location !== null);
  const groups = new Map<string, Group>();
  for (const whole of all) {
    const entry = filtered(whole, filter);
    if (!entry) continue;
    const { location, application } = whole.circuits[0];
    const name = byArea ? (location ?? 'Elsewhere') : descriptors[application].label;
    const group = groups.get(name) ?? { name, entries: [] };
    group.entries.push(entry);
    groups.set(name, group);
  }
  return [...groups.values()];
}
