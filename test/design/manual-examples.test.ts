// The worked examples and tables of the five publications, with their own figures.
import { describe, expect, it } from 'vitest';
import {
  builtInCatalogue,
  expectedPowerW,
  readCircuitDesign,
  sizeInstallation,
} from '../../src/design/index.js';
import { outputWPerM } from '../../src/design/output.js';
import { spiralPitchM } from '../../src/design/pipes/spiral.js';
import { check, checkFloor, faults, finding, freezer, garage, quantityOf } from './support.js';
import { heatLossTable, pitchTable, rowsOf, usPitchTable } from './tables.js';

const FOOT = 0.3048;
const INCH = 0.0254;
const option = (result, cable) => result.options.find((each) => each.cable === cable);

/** Whether `value` could have been printed as `printed`. */
function printsAs(value, printed) {
  const decimals = printed.split('.')[1]?.length ?? 0;
  return Math.abs(value - Number(printed)) <= 0.5 * 10 ** -decimals + 1e-3;
}

describe('Pipe Frost Protection', () => {
  it('agrees with all 448 legible cells of the heat-loss table', () => {
    const sizes = [15, 20, 25, 32, 40, 50, 65, 80, 90, 100, 115, 125, 150, 200, 250, 300];
    const cells = rowsOf(heatLossTable).flatMap(([thickness, difference, ...row]) =>
      row.map((printed, column) => {
        const pipe = { size: sizes[column], insulation: { thickness } };
        const { heatLoss } = check(garage({ pipe, minAmbient: 5 - Number(difference) }));
        return { thickness, difference, size: sizes[column], printed, heatLoss };
      }),
    );
    expect(cells).toHaveLength(448);
    // The table was calculated with 3.14 for π.
    const differs = ({ heatLoss, printed }) => !printsAs((heatLoss * 3.14) / Math.PI, printed);
    expect(cells.filter(differs)).toEqual([]);
  });

  it('finds 10 W/m enough up to 50 mm, with as much insulation, down to -30 °C', () => {
    const pipe = { size: undefined, outerDiameter: 50, insulation: { thickness: 50 }, length: 58 };
    const cable = { type: 'ECflex 10T', length: 60 };
    // The rule of thumb says "in most cases": at its very corner the formula asks for 10.4 W/m.
    expect(check(garage({ pipe, cable, minAmbient: -30 })).heatLoss).toBeCloseTo(10.4, 1);
    expect(faults(check(garage({ pipe, cable, minAmbient: -28 })))).toEqual([]);
  });

  const step2 = (pipe) =>
    garage({ setpoint: 10, pipe: { valves: 0, insulation: { thickness: 20 }, ...pipe } });

  it('fails the example of step 2, whose 16 W/m is the cell for 30 mm insulation', () => {
    expect(check(step2({ size: undefined, outerDiameter: 65 })).heatLoss).toBeCloseTo(20.4, 1);
    const result = check(step2({ size: 'DN65' }));
    expect(result.heatLoss).toBeCloseTo(22.4, 1);
    expect(finding(result, 'pipe-output')).toMatchObject({
      severity: 'error',
      message:
        'The pipe needs 22.4 W/m, and the cable gives 18.5 W/m: use 30 mm insulation or 2 lines of cable.',
    });
    const selfLimiting = {
      ...step2({ size: 'DN65' }),
      cable: { type: 'ECiceguard 18', length: 51 },
      breaker: 16,
    };
    expect(faults(check(selfLimiting))).toEqual(['error pipe-output']);
  });

  it('chooses 52 m of ECflex 18T, 935 W, for 50 m at 16 W/m, and an ECtemp 330 for 10 °C', () => {
    const pipe = { size: 'DN65', length: 50, material: 'metal', insulation: { thickness: 30 } };
    const { heatLoss, options } = sizeInstallation('pipe', { pipe, setpoint: 10, minAmbient: -20 });
    expect(heatLoss).toBeCloseTo(16.3, 1);
    expect(options[0]).toMatchObject({ cable: 'ECflex 18T', totalLength: 52, power: 935 });
    expect(quantityOf(options[0], 'Thermostat ECtemp 330 (-10...10 °C)')).toBe(1);
    const other = check({ ...step2({}), thermostat: 'ECtemp 330 (+5...+45 °C)' });
    expect(finding(other, 'thermostat-range')).toBeUndefined();
  });

  it('gives 0.91 of its 600 W at 220 V', () => {
    const design = readCircuitDesign(garage({ cable: { type: 'ECflex 10T', length: 60 } }));
    expect(expectedPowerW(design)).toBe(600);
    expect(expectedPowerW(design, { voltageV: 220 }) / 600).toBeCloseTo(0.91, 2);
  });

  it('allows 58 m of ECiceguard 18 on 10 A from +10 °C', () => {
    const lengthRule = (length) =>
      finding(
        check(garage({ cable: { type: 'ECiceguard 18', length }, startTemperature: 10 })),
        'cable-max-length',
      );
    expect(lengthRule(58)).toBeUndefined();
    expect(lengthRule(59)).toMatchObject({ severity: 'error', values: { limit: 58 } });
  });

  it('solves the quick finder: 19.2 W/m, and 13 m of ECpipeguard 25 or 30 m of ECflex 10T', () => {
    const pipe = { size: 'DN50', length: 12, valves: 1, insulation: { thickness: 20 } };
    const result = sizeInstallation('pipe', { pipe, minAmbient: -25, thermostat: 'ECtemp 610' });
    expect(result.heatLoss).toBeCloseTo(19.2, 1);
    expect(result.options[0]).toMatchObject({ cable: 'ECpipeguard 25', totalLength: 13 });
    expect(option(result, 'ECflex 10T')).toMatchObject({ totalLength: 30, layout: [{ lines: 2 }] });
  });

  it('lays two lines of 18 W/m, not one of 33, on a 150 mm pipe that loses 30 W/m', () => {
    const pipe = { size: 'DN150', length: 25, material: 'metal', insulation: { thickness: 33 } };
    const { heatLoss, options } = sizeInstallation('pipe', { pipe, minAmbient: -25 });
    expect(heatLoss).toBeCloseTo(30, 0);
    expect(options[0]).toMatchObject({ cable: 'ECflex 18T', layout: [{ lines: 2 }] });
    const single = garage({ pipe, cable: { type: 'ECpipeguard 33', length: 27 }, minAmbient: -20 });
    expect(faults(check(single))).toEqual(['error pipe-lines']);
  });

  it('splits 256 m of ECpipeguard 10 into two circuits of at most 156 m', () => {
    const segment = (length) => ({ size: 'DN25', length, insulation: { thickness: 30 } });
    const lengths = (pipe) =>
      sizeInstallation('pipe', {
        pipe,
        minAmbient: -20,
        breaker: 16,
        cable: 'SLPG-10',
      }).options[0].circuits.map(({ length }) => length);
    expect(lengths(segment(256))).toEqual([129, 129]);
    expect(lengths([100, 55.5, 60, 39.5].map(segment))).toEqual([156, 100]);
  });

  it('gives each branch its own constant-wattage cable', () => {
    const pipe = [135, 38, 38, 28].map((length, index) => ({
      size: 'DN25',
      length,
      insulation: { thickness: 30 },
      tees: index === 0 ? 3 : 0,
    }));
    const { options } = sizeInstallation('pipe', { pipe, minAmbient: -20, cable: 'ECflex 10T' });
    expect(options[0].circuits.map(({ length }) => length)).toEqual([140, 40, 40, 30]);
  });

  it('agrees with the pitch table from ratio 1.6, below which the table leaves its formula', () => {
    for (const [diameter, ...pitches] of rowsOf(pitchTable)) {
      pitches.forEach((printed, column) => {
        const pitch = spiralPitchM(Number(diameter), 1.6 + column / 10);
        expect(Math.abs(pitch - Number(printed))).toBeLessThan(1);
      });
    }
  });
});

describe('Frostschutz von Rohrleitungen', () => {
  const segment = (size, length, thickness, more = {}) => ({
    size,
    length,
    material: 'metal',
    insulation: { thickness },
    ...more,
  });

  it.each([
    {
      name: 'heating pipes',
      pipe: [
        segment(20, 68, 20, { valves: 8, shortBranches: [2.5, 2.5, 2.5, 2.5] }),
        segment(25, 18, 30, { tees: 2 }),
      ],
      request: { connections: 2, mediumTemperature: 60 },
      expected: { minimumLength: 103, totalLength: 103, connections: 2, tees: 2, labels: 18 },
    },
    {
      name: 'drinking water',
      pipe: [
        segment(15, 30, 20, { valves: 6 }),
        segment(25, 48, 30, { tees: 3 }),
        segment(32, 20, 30),
      ],
      request: { connections: 3, mediumTemperature: 60, medium: 'drinking-water' },
      expected: { minimumLength: 105.5, totalLength: 106, connections: 3, tees: 3, labels: 20 },
    },
    {
      name: 'waste water',
      pipe: [
        segment(100, 14, 100, { shortBranches: [2] }),
        segment(125, 14, 100, { tees: 2 }),
        segment(150, 15, 100),
      ],
      request: { connections: 2, mediumTemperature: 40, medium: 'waste-water' },
      expected: { minimumLength: 77, totalLength: 77, connections: 2, tees: 2, labels: 9 },
    },
  ])('orders for the car park with $name', ({ pipe, request, expected }) => {
    const [best] = sizeInstallation('pipe', { pipe, minAmbient: -15, ...request }).options;
    expect(best.cable).toBe('ECpipeguard 10');
    expect({
      minimumLength: best.minimumLength,
      totalLength: best.totalLength,
      connections: quantityOf(best, 'Connecto B-S'),
      tees: quantityOf(best, 'Connecto B-T'),
      labels: quantityOf(best, 'Warning label'),
    }).toEqual(expected);
    expect(quantityOf(best, 'Connection box')).toBe(1);
    expect(quantityOf(best, 'Thermostat ECtemp 330')).toBe(1);
  });

  it.each([
    [20, 20, 5.3],
    [25, 30, 4.7],
    [15, 20, 4.6],
    [32, 30, 5.5],
  ])(
    'has DN%i in %i mm at %f W/m as a base loss, with λ 0.038 and no margin',
    (size, thickness, printed) => {
      const pipe = { size, insulation: { thickness, conductivity: 0.038 } };
      const { heatLoss } = check(garage({ pipe, minAmbient: -15, safetyFactor: 1 }));
      expect(Math.abs(heatLoss / printed - 1)).toBeLessThan(0.035);
    },
  );

  it('takes ECpipeguard 33 above 65 °C', () => {
    const request = { pipe: segment(25, 20, 30), minAmbient: -15, mediumTemperature: 75 };
    const { options, rejected } = sizeInstallation('pipe', request);
    expect(rejected.map(({ cable }) => cable)).toEqual(['ECpipeguard 10', 'ECpipeguard 25']);
    expect(options[0].cable).toBe('ECpipeguard 33');
  });
});

describe('Cold Store Protection Systems', () => {
  it('calculates 7.8 W/m² and installs at least 15', () => {
    const result = sizeInstallation('floor', freezer);
    expect(result).toMatchObject({ calculatedOutput: 7.8, requiredOutput: 15 });
    expect(result.options[0]).toMatchObject({
      cable: 'ECflex 10T',
      circuits: [{ length: 140 }, { length: 140 }],
    });
  });

  it.each([
    ['ECbasic 20S 400V', 3, 19.8],
    ['ECflex 10T', 2, 20],
    ['ECbasic 20S', 2, 40],
    ['ECflex 10T', 3, 30],
  ])('gets from %s at %i m in each m² %f W/m²', (type, metres, printed) => {
    const result = checkFloor({
      zone: { area: 60 / metres },
      both: { cable: { type, length: 60 } },
    });
    expect(result.installedOutput).toBeCloseTo(printed, 1);
    expect(faults(result)).toEqual([]);
  });

  it.each([
    ['ECflex 18T', 10, 240],
    ['ECbasic 20S', 10, 265],
  ])('passes a doorway with %s 7.5 cm apart', (type, length, printed) => {
    const keys = {
      application: 'doorway-floor',
      cable: { type, length },
      spacing: 7.5,
      setpoint: 5,
    };
    expect(faults(check(keys))).toEqual([]);
    const wide = finding(check({ ...keys, spacing: 15 }), 'doorway-output');
    expect(Math.abs(wide.values.installed * 2 - printed)).toBeLessThan(2);
  });

  it('passes 13 m of cable in each square metre of doorway', () => {
    const cable = { type: 'ECflex 18T', length: 52 };
    expect(faults(check({ application: 'doorway-floor', cable, area: 4, setpoint: 5 }))).toEqual(
      [],
    );
  });
});

describe('Domestic Hot Water', () => {
  const pipe = { size: '3/4"', length: 15, insulation: { thickness: 30, conductivity: 0.035 } };

  it('loses 11.4 W/m at 70 °C and takes EChotwatt 70, 180 W on 15 m', () => {
    const conditions = { pipe, setpoint: 55, disinfectionTemperature: 70, minAmbient: 15 };
    const result = sizeInstallation('hot-water', conditions);
    expect(result.disinfectionHeatLoss).toBeCloseTo(11.4, 1);
    expect(result.options).toMatchObject([{ cable: 'EChotwatt 70', minimumLength: 15.3 }]);

    const asPrinted = {
      application: 'hot-water',
      cable: { type: 'SLHW-70', length: 15 },
      ...conditions,
    };
    expect(expectedPowerW(readCircuitDesign(asPrinted), { temperatureC: 70 })).toBe(180);
    // The example leaves out its own manual's 0.3 m for the connection.
    expect(faults(check(asPrinted))).toEqual(['warning pipe-coverage']);
  });

  it.each([
    [45, 6.6],
    [55, 8.8],
    [70, 12.1],
  ])('pairs %i °C and %f W/m with one line of that grade', (setpoint, printed) => {
    const thick = {
      outerDiameter: 30,
      length: 10,
      insulation: { thickness: 30, conductivity: 0.035 },
    };
    const { heatLoss, options } = sizeInstallation('hot-water', {
      pipe: thick,
      setpoint,
      minAmbient: 15,
    });
    expect(heatLoss).toBeCloseTo(printed, 1);
    expect(options[0]).toMatchObject({ cable: `EChotwatt ${setpoint}`, layout: [{ lines: 1 }] });
  });
});

describe('Design Guide and Installation Details for Self-Regulating Heating Cable', () => {
  const size = (pipe = {}, more = {}) =>
    sizeInstallation('pipe', {
      method: 'us',
      setpoint: '40 °F',
      minAmbient: '-20 °F',
      pipe: {
        size: '6 IPS',
        length: '100 ft',
        material: 'metal',
        insulation: { thickness: '2 in', material: 'Calcium Silicate' },
        ...pipe,
      },
      ...more,
    });
  const extraFeet = (pipe, more) => option(size(pipe, more), '2708-2').minimumLength / FOOT - 100;
  // The guide rounds its conductivity ratio up to 1.48, and each result again.
  const expectNear = (value, printed) => expect(Math.abs(value / printed - 1)).toBeLessThan(0.01);

  it('gets 4.3 W/ft from a 2705-2 at 208 V', () => {
    const type = builtInCatalogue.findCable('2705-2');
    expect(outputWPerM({ type, lengthM: 1 }, 208, 10) * FOOT).toBeCloseTo(4.3, 5);
  });

  it('loses 8.0 W/ft and takes the 2708', () => {
    const { heatLoss, options } = size();
    expect(heatLoss * FOOT).toBeCloseTo(8.0, 1);
    expect(options[0]).toMatchObject({ cable: '2708-2', totalLength: 30.48 });
    expect(options[0].summary).toBe('100 ft of 2708-2 in 1 circuit, laid as one straight line.');
  });

  it('spirals 146 ft of 2705 at ratio 1.46, with the 18 in pitch of its table', () => {
    const { layout, minimumLength, totalLength } = option(size(), '2705-2');
    expectNear(layout[0].powerRatio, 1.46);
    expectNear(minimumLength / FOOT, 146);
    expect(layout[0].pitch / INCH).toBeCloseTo(18, 2);
    // 100 ft × √(1 + (π × 6.614 / 18)²): the cable must last at that pitch.
    expect(totalLength / FOOT).toBeCloseTo(153, 0);
  });

  it('adds 6.5 ft for two valves', () => expectNear(extraFeet({ valves: 2 }), 6.5));

  it('adds 14 ft for two flanges, a fitting and four hangers', () => {
    expect(extraFeet({ flanges: 2, fittings: 1, hangers: 4, hangerWidth: '7 in' })).toBeCloseTo(
      14,
      2,
    );
    expect(extraFeet({ flanges: 2 }, { fittingAllowance: '5 in' })).toBeCloseTo(5, 2);
  });

  it('adds 4 in for a small flange and 6 in for a small hanger', () => {
    expect(extraFeet({ size: '1 in', flanges: 3, hangers: 2 })).toBeCloseTo(2, 2);
  });

  it('takes 0.9 of the loss indoors, and 0.7 of the output on plastic', () => {
    expectNear(size({}, { indoors: true }).heatLoss * FOOT, 8.0 * 0.9);
    expectNear(
      option(size({ material: 'plastic' }), '2708-2').layout[0].powerRatio,
      8.0 / (8.5 * 0.7),
    );
  });

  it('lays parallel lines above ratio 1.5', () => {
    expect(option(size(), '2703-2').layout).toMatchObject([{ lines: 3, pitch: undefined }]);
  });

  it('agrees with table 3A to its rounding, but for one stray cell', () => {
    const stray = rowsOf(usPitchTable).flatMap(([diameter, ...pitches]) =>
      pitches.flatMap((printed, column) => {
        const pitch = spiralPitchM(Number(diameter), 1.1 + column / 10);
        return Math.abs(pitch - Number(printed)) < 1 ? [] : `${diameter} ${printed}`;
      }),
    );
    expect(stray).toEqual(['18.000 89']);
  });
});
