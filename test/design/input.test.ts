import { describe, expect, it } from 'vitest';
import { findPipeSize } from '../../src/design/catalogue/pipes.js';
import {
  builtInCatalogue,
  expectedCurrentA,
  expectedPowerW,
  pipeConductanceWPerMK,
  readCircuitDesign,
  sizeInstallation,
} from '../../src/design/index.js';
import { buildCatalogue, customCablesSchema } from '../../src/design/input/custom-cables.js';
import { parseInput } from '../../src/input/validate.js';
import { check, faults, freezer, garage, garagePipe } from './support.js';

function problemsOf(action) {
  try {
    action();
  } catch (error) {
    if (!error.problems) throw error;
    return error.problems.map(({ key, message }) => `${key}: ${message}`);
  }
  return [];
}

const withCables = (cables) => ({
  catalogue: buildCatalogue(parseInput(customCablesSchema, cables)),
});
const designOf = (type, length, options) =>
  readCircuitDesign(garage({ cable: { type, length } }), options);

describe('names', () => {
  it.each([
    ['ecflex18t', 'ECflex 18T'],
    ['EC flex 10 T', 'ECflex 10T'],
    ['slpg 25', 'ECpipeguard 25'],
    ['ECpipeguard-33', 'ECpipeguard 33'],
    ['EC pipeguard 18', 'ECiceguard 18'],
    ['ECpipeheat 10 V2', 'ECpipeheat 10'],
    ['RSCC 2315-2', '2315-2'],
  ])('finds %s', (written, name) => expect(builtInCatalogue.findCable(written).name).toBe(name));

  it('gives no two cables the same name or alias', () => {
    for (const cable of builtInCatalogue.cables) {
      for (const name of [cable.name, ...(cable.aliases ?? [])]) {
        expect(builtInCatalogue.findCable(name)).toBe(cable);
      }
    }
  });

  it.each(['DN40', 'dn 40', '40', '1 1/2"', '1½ in', 'NPS 1-1/2', '1.5 inch', '1,5 IPS'])(
    'reads %s as DN40',
    (written) => {
      expect(findPipeSize(written)?.dn).toBe(40);
    },
  );

  it.each(['DN41', '40 mm', '6', '1.5', ''])('does not guess at a size of "%s"', (written) => {
    expect(findPipeSize(written)).toBeUndefined();
  });
});

describe('impossible input', () => {
  it('is refused all at once, each mistake by its key', () => {
    const keys = garage({
      cable: { type: 'ECflex 18', length: '-52 m' },
      pipe: { insulation: { thickness: 0 }, valve: 2 },
      thermostat: 'ECtemp 331',
    });
    expect(problemsOf(() => check(keys))).toEqual([
      'cable.type: unknown cable "ECflex 18". Did you mean "ECflex 18T"?',
      'cable.length: must be at least 0.01 m, not -52 m',
      'thermostat.type: unknown thermostat "ECtemp 331". Did you mean "ECtemp 330"?',
      'pipe.insulation.thickness: must be at least 1 mm, not 0 mm',
      'pipe.valve: unknown key "valve". Did you mean "valves"?',
    ]);
  });

  it.each([
    [{ minAmbient: 20 }, /^minAmbient: 20 °C is above the setpoint of 5 °C/],
    [{ pipe: [garagePipe, { length: 0 }] }, /^pipe\.1\.length: must be at least/],
    [{ pipe: { shortBranches: [30, 30] } }, /^pipe: shortBranches add up to more/],
    [{ pipe: { valve: 2 } }, /^pipe.valve: unknown key/],
    [{ breaker: 'C0' }, /^breaker: must be between/],
    [
      { application: 'hot-water', disinfectionTemperature: 4 },
      /^disinfectionTemperature: must not be below/,
    ],
    [{ application: 'hot-water', method: 'us' }, /^method: .*pipe-frost/],
  ])('explains %j', (changes, message) => {
    expect(problemsOf(() => check(garage(changes)))).toEqual([expect.stringMatching(message)]);
  });

  it('names what sizing lacks', () => {
    const request = { pipe: { valves: 1 }, minAmbient: -20, cable: 'SLPG-26' };
    expect(problemsOf(() => sizeInstallation('pipe', request))).toEqual([
      expect.stringContaining('cable: unknown cable "SLPG-26". Choose from: ECflex 10T'),
      'pipe.length: is missing: give a length, such as "50 m"',
      'pipe.size: is missing: give a size such as DN40, or outerDiameter',
      'pipe.insulation: is missing: give its thickness',
    ]);
    expect(
      problemsOf(() => sizeInstallation('floor', { ...freezer, roomTemperature: 25 })),
    ).toEqual([expect.stringMatching(/^roomTemperature: is above the ground temperature/)]);
  });

  it('gives reasons, and no options, for what no cable can do', () => {
    const { options, rejected } = sizeInstallation('floor', { ...freezer, area: 900_000 });
    expect(options).toEqual([]);
    expect(rejected[0].reason).toMatch(/more than 400 circuits/);
  });
});

describe('the yardstick for monitoring', () => {
  it('takes the label wattage, the count and the square of the voltage', () => {
    const design = readCircuitDesign(
      garage({ cable: { type: 'ECflex 18T', length: '170 ft', count: 3 } }),
    );
    expect(expectedPowerW(design)).toBeCloseTo(3 * 935, 6);
    expect(expectedCurrentA(design, { voltageV: 207 })).toBeCloseTo((3 * 935 * 0.81) / 207, 6);
    expect(expectedCurrentA(design, { voltageV: 0 })).toBe(0);
  });

  it('follows the assumed slope of a self-limiting cable, and never reaches zero', () => {
    const design = designOf('SLPG-25', 10);
    expect(expectedPowerW(design, { temperatureC: 10 })).toBe(250);
    expect(expectedPowerW(design, { temperatureC: -10 })).toBeCloseTo(325, 6);
    expect(expectedPowerW(design, { temperatureC: 150 })).toBeGreaterThan(0);
  });

  it('gives the conductance with no safety factor', () => {
    // 2π × 0.04 / ln(108 / 48)
    expect(pipeConductanceWPerMK(designOf('SLPG-25', 10).pipe[0])).toBeCloseTo(0.3099, 4);
    expect(pipeConductanceWPerMK({ outerDiameterM: 0.048 })).toBeUndefined();
  });
});

describe("a site's own cables", () => {
  it('are checked and proposed like the built-in ones', () => {
    const options = withCables({
      'Acme 12': {
        technology: 'constant-wattage',
        output: 12,
        aliases: ['A12'],
        lengths: [{ length: 53, power: 640 }],
        insulationLimit: '50 MΩ',
      },
    });
    expect(designOf('a-12', 53, options).cable.type.insulationLimitMohm).toBe(50);
    expect(faults(check(garage({ cable: { type: 'A12', length: 55 } }), options))).toEqual([
      'error cable-sold-length',
    ]);
    const [best] = sizeInstallation('pipe', { pipe: garagePipe, minAmbient: -20 }, options).options;
    expect(best).toMatchObject({ cable: 'Acme 12', power: 640 });
  });

  it("replace an assumed slope with a data sheet's points, which sizing then credits", () => {
    const curve = [
      { temperature: 10, output: 10 },
      { temperature: 0, output: 13 },
    ];
    const options = withCables({ 'SLPG-10': { curve } });
    const keys = garage({
      cable: { type: 'ECpipeguard 10', length: 52 },
      pipe: { insulation: { thickness: 26 } },
    });
    expect(faults(check(keys))).toEqual(['error pipe-output']);
    expect(faults(check(keys, options))).toEqual([]);
    const { type } = designOf('ECpipeguard 10', 52, options).cable;
    expect(type).toMatchObject({ assumed: ['voltageExponent'], maxTemperatureC: 65 });
  });

  it('list every mistake at once', () => {
    const cables = {
      a: { output: 10 },
      b: { technology: 'constant-wattage', slope: 1 },
      c: {
        technology: 'self-limiting',
        curve: [
          { temperature: 0, output: 5 },
          { temperature: 10, output: 9 },
        ],
      },
    };
    expect(problemsOf(() => withCables(cables))).toEqual([
      'a.technology: is missing: give constant-wattage or self-limiting',
      'b.slope: is for self-limiting cables only',
      'b.output: is missing: give the rated output, such as "18 W/m"',
      'c.curve: must give each temperature once, and not rise with it',
    ]);
  });
});
