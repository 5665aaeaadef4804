// The flags of `heatwarden design`, and the key of the request that each one sets.
import type { DesignKind } from '../../design/index.js';

export type Flag = readonly [syntax: string, key: string, help: string];

// prettier-ignore
const common: Flag[] = [
  ['--cable <type>', 'cable', 'size with this cable only'],
  ['--voltage <voltage>', 'voltage', 'the supply (default: 230 V; US method 240 V)'],
  ['--breaker <current>', 'breaker', 'the breaker of each circuit (default: 16 A; US method 20 A)'],
  ['--thermostat <type>', 'thermostat', 'a thermostat from the catalogue, or none'],
  ['--setpoint <temperature>', 'setpoint', 'the temperature to hold (default: 5 °C; hot water 55 °C)'],
  ['--id <id>', 'id', 'the id in the snippet'],
  ['--units <system>', 'units', 'metric or us, for the answer'],
];

// prettier-ignore
const insulation = (key: string): Flag[] => [
  ['--insulation <thickness>', `${key}.thickness`, 'such as "30 mm" or "1.5 in"'],
  ['--conductivity <value>', `${key}.conductivity`, 'of the insulation, in W/(m·K) (default: 0.04)'],
  ['--insulation-material <name>', `${key}.material`, 'in place of --conductivity'],
];

// prettier-ignore
const pipe: Flag[] = [
  ['--size <size>', 'pipe.size', 'such as DN40 or "1 1/2 in"'],
  ['--outer-diameter <diameter>', 'pipe.outerDiameter', 'in place of --size, such as "48 mm"'],
  ['--length <length>', 'pipe.length', 'of the pipe, such as "50 m" or "170 ft"'],
  ['--material <material>', 'pipe.material', 'metal or plastic'],
  ...insulation('pipe.insulation'),
  ['--min-ambient <temperature>', 'minAmbient', 'the coldest that it gets around the pipe'],
  ['--start-temperature <temperature>', 'startTemperature', 'the coldest start (default: --min-ambient)'],
  ['--valves <count>', 'pipe.valves', 'valves on the pipe'],
  ['--flanges <count>', 'pipe.flanges', 'flanges'],
  ['--fittings <count>', 'pipe.fittings', 'other fittings'],
  ['--hangers <count>', 'pipe.hangers', 'hangers and supports that touch the pipe'],
  ['--tees <count>', 'pipe.tees', 'places where the cable branches'],
  ['--short-branches <lengths...>', 'pipe.shortBranches', 'branches that the cable loops through'],
  ['--connections <count>', 'connections', 'power connections (default: 1 for each circuit)'],
];

// prettier-ignore
const calculated: Flag[] = [
  ['--safety-factor <factor>', 'safetyFactor', '(default: 1.3; hot water 1.1)'],
  ['--medium-temperature <temperature>', 'mediumTemperature', 'the hottest that the pipe gets'],
  ['--steam-flushed', 'steamFlushed', 'the pipe is flushed with steam'],
];

// prettier-ignore
const exposure: Flag[] = [
  ['--placement <placement>', 'placement', 'on-pipe or in-pipe'],
  ['--sun-exposed', 'sunExposed', 'part of the cable lies in the sun'],
];

interface KindCommand {
  description: string;
  /** The application's name in the site file, where that differs. */
  alias?: string;
  flags: Flag[];
  example: string;
}

// prettier-ignore
export const kindCommands: Record<DesignKind, KindCommand> = {
  pipe: {
    description: 'frost protection of a pipe',
    alias: 'pipe-frost',
    example: '--size DN40 --length 50m --insulation 30mm --min-ambient -20 --valves 2',
    flags: [
      ...pipe, ...calculated, ...exposure,
      ['--medium <medium>', 'medium', 'water, drinking-water, waste-water or sprinkler'],
      ['--sprinklers <count>', 'pipe.sprinklers', 'sprinkler heads'],
      ['--method <method>', 'method', 'standard or us'],
      ['--indoors', 'indoors', 'US method: the pipe is indoors'],
      ['--hanger-width <width>', 'pipe.hangerWidth', 'US method (default: the size of the pipe)'],
      ['--fitting-allowance <length>', 'fittingAllowance', 'US method: for each fitting and 10 °F (default: 4 in)'],
      ...common,
    ],
  },
  'hot-water': {
    description: 'temperature maintenance of a hot-water pipe',
    example: '--size DN20 --length 15m --insulation 30mm --conductivity 0.035 --min-ambient 15 --disinfection-temperature 70',
    flags: [
      ...pipe, ...calculated,
      ['--disinfection-temperature <temperature>', 'disinfectionTemperature', 'if the cable is to reach one'],
      ['--use <use>', 'use', 'general, healthcare, unmixed, laundry, kitchen or safety-shower'],
      ['--circulation', 'circulation', 'the pipe branches off a circulation loop'],
      ['--tap-distance <length>', 'tapDistance', 'from the loop or heater to the farthest tap'],
      ...common,
    ],
  },
  floor: {
    description: 'frost-heave protection under a cold store',
    alias: 'frost-heave',
    example: '--area 46m2 --room-temperature -25 --insulation 200mm',
    flags: [
      ['--area <area>', 'area', 'of the floor, such as "46 m2" or "500 ft2"'],
      ['--room-temperature <temperature>', 'roomTemperature', 'in the cold store'],
      ['--ground-temperature <temperature>', 'groundTemperature', '(default: 5 °C)'],
      ...insulation('insulation'),
      ['--spacing <distance>', 'spacing', 'the widest distance between lines (default: 33 cm)'],
      ['--perimeter <length>', 'perimeter', 'of outside wall along the floor'],
      ['--columns <count>', 'columns.count', 'columns that pass through the insulation'],
      ['--column-area <area>', 'columns.area', 'the cross-section of one column'],
      ['--column-conductivity <value>', 'columns.conductivity', 'in W/(m·K) (default: 2.3, concrete)'],
      ...common,
    ],
  },
  doorway: {
    description: 'the floor on both sides of a cold-store door',
    alias: 'doorway-floor',
    example: '--width 1.9m',
    flags: [
      ['--width <length>', 'doorway.width', 'of the heated floor'],
      ['--depth <length>', 'doorway.depth', 'on each side of the door (default: 2 m)'],
      ...common,
    ],
  },
  'door-frame': {
    description: 'the seal or slide bar of a door',
    example: '--length 7m',
    flags: [
      ['--length <length>', 'frame.length', 'of the seal or slide bar'],
      ['--part <part>', 'frame.part', 'seal or slide-bar (default: seal)'],
      ...common,
    ],
  },
  drain: {
    description: 'the drain line of cooling equipment',
    alias: 'drain-line',
    example: '--length 6m --min-ambient -20',
    flags: [...pipe, ...exposure, ...common],
  },
};
