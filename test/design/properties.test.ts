import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { pipeSizes } from '../../src/design/catalogue/pipes.js';
import {
  applications,
  builtInCatalogue,
  checkZone,
  readCircuitDesign,
  readZoneDesign,
  sizeInstallation,
} from '../../src/design/index.js';
import { check, faults } from './support.js';

const runs = (numRuns) => ({
  seed: 20_260_114,
  numRuns: numRuns * Number(process.env.PROPERTY_RUNS ?? 1),
});
const between = (min, max) =>
  fc.integer({ min: min * 10, max: max * 10 }).map((tenths) => tenths / 10);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const few = fc.integer({ min: 0, max: 4 });
const method = fc.constantFrom('standard', 'us');
const pipeSize = fc.constantFrom(...pipeSizes);

const segment = fc.record({
  size: pipeSize.map(({ dn }) => dn),
  length: between(4, 200),
  material: maybe(fc.constantFrom('metal', 'plastic')),
  insulation: fc.record({ thickness: between(8, 120), conductivity: fc.constantFrom(0.025, 0.04) }),
  valves: few,
  flanges: few,
  tees: few,
  shortBranches: fc.array(between(0.5, 2), { maxLength: 2 }),
});
const pipe = fc.array(segment, { minLength: 1, maxLength: 3 });
const feed = {
  units: fc.constantFrom('metric', 'us'),
  breaker: maybe(fc.constantFrom(6, 10, 13, 16, 25, 32)),
  voltage: fc.constantFrom(208, 220, 230, 240),
};

const requests = {
  pipe: fc.record({
    ...feed,
    pipe,
    method,
    setpoint: between(3, 20),
    minAmbient: between(-35, 0),
    connections: maybe(few),
    thermostat: maybe(fc.constant('ECtemp 610')),
  }),
  'hot-water': fc.record({
    ...feed,
    pipe,
    setpoint: between(40, 60),
    disinfectionTemperature: maybe(between(60, 70)),
    minAmbient: between(0, 22),
  }),
  drain: fc.record({
    ...feed,
    pipe: fc.record({ length: between(1, 150) }),
    minAmbient: maybe(between(-30, 0)),
  }),
  floor: fc.record({
    ...feed,
    area: between(2, 500),
    roomTemperature: between(-45, -1),
    insulation: fc.record({ thickness: between(30, 300) }),
    spacing: maybe(between(20, 50)),
    perimeter: maybe(between(1, 80)),
    columns: maybe(fc.record({ count: few, area: between(0.1, 0.4) })),
  }),
  doorway: fc.record({
    ...feed,
    doorway: fc.record({ width: between(0.8, 12), depth: between(2, 4) }),
  }),
  'door-frame': fc.record({
    ...feed,
    frame: fc.record({ length: between(2, 200), part: fc.constantFrom('seal', 'slide-bar') }),
  }),
};

function errorsInSnippet(snippet) {
  const { circuits, zones = {} } = parse(snippet);
  const circuit = (id) => ({ id, design: readCircuitDesign(circuits[id]) });
  const results = [
    ...Object.values(circuits).map((keys) => check(keys)),
    ...Object.values(zones).map(({ main, reserve, ...keys }) =>
      checkZone({ design: readZoneDesign(keys), main: circuit(main), reserve: circuit(reserve) }),
    ),
  ];
  return results.flatMap(({ findings }) => findings.filter(({ severity }) => severity === 'error'));
}

describe('for any design', () => {
  it.each(Object.keys(requests))(
    'every %s proposal passes the checks when it is read back',
    (kind) => {
      let proposals = 0;
      const passes = (request) => {
        const { options, rejected } = sizeInstallation(kind, request);
        proposals += options.length;
        for (const { snippet, totalLength, minimumLength } of options) {
          expect(errorsInSnippet(snippet)).toEqual([]);
          expect(totalLength).toBeGreaterThanOrEqual(minimumLength * 0.9998);
        }
        // A cable may be unsuitable, but sizing must not lose one to its own arithmetic.
        const miscalculated =
          /use a longer cable|split|The pipe needs|Segment \d+ .*needs|The floor needs/;
        expect(rejected.filter(({ reason }) => miscalculated.test(reason))).toEqual([]);
      };
      fc.assert(fc.property(requests[kind], passes), runs(15));
      expect(proposals).toBeGreaterThan(10);
    },
  );

  it('more insulation never needs more power or more cable', () => {
    const property = (one, extraMm, method, minAmbient) => {
      const size = (thickness) => {
        const pipe = { ...one, insulation: { ...one.insulation, thickness } };
        return sizeInstallation('pipe', { pipe, method, minAmbient, cable: '2710-2' });
      };
      const [thin, thick] = [0, extraMm].map((mm) => size(one.insulation.thickness + mm));
      expect(thick.heatLoss).toBeLessThanOrEqual(thin.heatLoss);
      const lines = ({ options }) => options[0]?.layout[0].lines ?? Infinity;
      expect(lines(thick)).toBeLessThanOrEqual(lines(thin));
    };
    fc.assert(fc.property(segment, between(0.1, 60), method, between(-35, 0), property), runs(60));
  });

  it('US and metric input agree', () => {
    const input = fc.record({
      size: pipeSize,
      feet: between(10, 300),
      inches: between(0.5, 4),
      ambientF: between(-30, 30),
      cable: fc.constantFrom('ECpipeguard 25', '2708-2', 'ECbasic 20S'),
      method,
    });
    const agree = ({ size, feet, inches, ambientF, cable, method }) => {
      const circuit = (pipe, length, setpoint, minAmbient) =>
        check({
          application: 'pipe-frost',
          method,
          breaker: 16,
          cable: { type: cable, length },
          pipe,
          setpoint,
          minAmbient,
        });
      const us = circuit(
        { size: `NPS ${size.nps}`, length: `${feet} ft`, insulation: { thickness: `${inches}"` } },
        `${feet + 5}'`,
        '41 °F',
        `${ambientF} °F`,
      );
      const metric = circuit(
        { size: `DN${size.dn}`, length: feet * 0.3048, insulation: { thickness: inches * 25.4 } },
        (feet + 5) * 0.3048,
        5,
        (ambientF - 32) / 1.8,
      );
      expect(us.heatLoss).toBeCloseTo(metric.heatLoss, 2);
      expect(us.expectedCurrent).toBeCloseTo(metric.expectedCurrent, 2);
      expect(faults(us)).toEqual(faults(metric));
    };
    fc.assert(fc.property(input, agree), runs(100));
  });

  it('no finding holds a number that is not one, however little is known', () => {
    const partial = fc.record(
      {
        size: pipeSize.map(({ dn }) => dn),
        length: between(0.1, 500),
        insulation: fc.record({ thickness: between(1, 200) }),
        lines: between(1, 4),
        valves: few,
      },
      { requiredKeys: [] },
    );
    const keys = fc.record(
      {
        application: fc.constantFrom(...applications),
        cable: fc.record({
          type: fc.constantFrom(...builtInCatalogue.cables.map(({ name }) => name)),
          length: between(0.1, 600),
        }),
        pipe: fc.array(partial, { minLength: 1, maxLength: 2 }),
        voltage: between(12, 690),
        breaker: between(1, 63),
        setpoint: between(0, 120),
        minAmbient: between(-60, 0),
        area: between(0.1, 100),
        thermostat: fc.constantFrom('none', 'EFET 330'),
        placement: fc.constantFrom('on-pipe', 'in-pipe'),
      },
      { requiredKeys: ['application', 'cable'] },
    );
    const clean = (each) => {
      expect(JSON.stringify(check(each).findings)).not.toMatch(/NaN|undefined|Infinity|null/);
    };
    fc.assert(fc.property(keys, clean), runs(300));
  });
});
