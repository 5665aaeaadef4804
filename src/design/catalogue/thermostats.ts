import { finder, type Named } from './names.js';

export interface ThermostatVersion {
  minC: number;
  maxC: number;
  ratedA: number;
}

export interface Thermostat extends Named {
  mounting: 'din-rail' | 'wall';
  /** A model that is sold with several ranges has a version for each. */
  versions: readonly ThermostatVersion[];
}

const frost = { minC: -10, maxC: 10, ratedA: 16 };
const warm = { minC: 5, maxC: 45, ratedA: 16 };
const hot = { minC: 30, maxC: 90, ratedA: 10 };

export function versionName(model: string, { minC, maxC }: ThermostatVersion): string {
  return `${model} (${minC}...${maxC} °C)`;
}

/** The model under its plain name, and each version under its own. */
function dinRailModel(name: string, versions: ThermostatVersion[]): Thermostat[] {
  const each = versions.map((version): Thermostat => ({
    name: versionName(name, version),
    aliases: [`${name} ${version.minC} ${version.maxC}`],
    mounting: 'din-rail',
    versions: [version],
  }));
  return [{ name, mounting: 'din-rail', versions }, ...each];
}

export const thermostats: readonly Thermostat[] = [
  ...dinRailModel('ECtemp 330', [frost, warm, hot]),
  ...dinRailModel('EFET 330', [frost, warm]),
  { name: 'ECtemp 610', mounting: 'wall', versions: [{ minC: -10, maxC: 50, ratedA: 10 }] },
  { name: 'EFET 610', mounting: 'wall', versions: [{ minC: -30, maxC: 50, ratedA: 10 }] },
  {
    name: 'DHB 330',
    aliases: ['Therm Control DHB 330'],
    mounting: 'din-rail',
    versions: [{ minC: 35, maxC: 70, ratedA: 16 }],
  },
];

export const findThermostat = finder(thermostats);
