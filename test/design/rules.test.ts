import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { applications } from '../../src/design/index.js';
import { ruleTitles } from '../../src/design/rules/titles.js';
import { check, checkFloor, faults, finding, garage, garagePipe } from './support.js';

const cable = (type, length, count = 1) => ({ cable: { type, length, count } });
const guard25 = { ...cable('ECpipeguard 25', 52), breaker: 16 };
const inside = { placement: 'in-pipe', pipe: { valves: 0, length: 20, size: 'DN20' } };

const hotWater = ({ pipe = {}, ...changes } = {}) => ({
  application: 'hot-water',
  ...cable('EChotwatt 55', 21),
  breaker: 16,
  setpoint: 55,
  minAmbient: 15,
  pipe: { size: 'DN20', length: 20, insulation: { thickness: 30, conductivity: 0.035 }, ...pipe },
  ...changes,
});
const doorway = (changes) => ({
  application: 'doorway-floor',
  ...cable('ECflex 18T', 52),
  area: 3.9,
  setpoint: 5,
  ...changes,
});
const frame = (changes) => ({
  application: 'door-frame',
  ...cable('ECflex 18T', 10),
  frame: { length: 9 },
  ...changes,
});
const drain = (changes) => ({
  application: 'drain-line',
  ...cable('ECiceguard 18', 7),
  pipe: { length: 6 },
  ...changes,
});
const gutter = (changes) => ({
  application: 'roof-gutter',
  ...cable('ECiceguard 18', 50),
  breaker: 16,
  gutterLength: 45,
  ...changes,
});
const ramp = (area) => ({ application: 'snow-melt', ...cable('ECsnow 30T', 100), area });
const heave = (changes) => ({ application: 'frost-heave', ...cable('ECflex 10T', 60), ...changes });

// What is wrong, the circuit, exactly the errors and warnings that it must give, and its options.
// prettier-ignore
const circuitCases = [
  ['a sound pipe', garage(), []],
  ['a sound pipe in feet', garage(cable('ECflex 18T', '170 ft')), []],
  ['a sound hot-water pipe', hotWater(), []],
  ['a sound doorway', doorway({}), []],
  ['a sound door frame', frame({}), []],
  ['a sound drain', drain({}), []],
  ['a sound gutter', gutter({}), []],
  // 50 m give 1,800 W in ice water, which is 28 W for each of 65 m.
  ['too little cable in a gutter', gutter({ gutterLength: 65 }), ['warning gutter-output']],
  // 68 m draw 5.3 A dry and 10.6 A in ice water, and the maker's table allows 43 m.
  ['a gutter that trips in a thaw', gutter({ ...cable('ECiceguard 18', 68), breaker: 10 }), ['error cable-max-length', 'warning gutter-wet-load']],
  ['a gutter that always heats', gutter({ thermostat: 'none' }), ['warning de-icing-control']],
  ['a ramp with 250 W/m²', ramp(12), []],
  ['a ramp with 231 W/m²', ramp(13), ['warning pavement-output']],
  ['a hot-water key on a frost pipe', garage({ use: 'general' }), ['warning application-keys']],
  ['enough for a large pipe or a lossy one, but not both', garage({ ...cable('ECflex 18T', 68), pipe: [{ size: 'DN150', length: 20, insulation: 100 }, { size: 'DN50', length: 25, insulation: 10 }] }), ['error pipe-output']],
  ['a cut cable', garage(cable('ECflex 18T', 55)), ['error cable-sold-length']],
  ['a cable longer than is made', heave(cable('ECbasic 20S', 240)), ['error cable-sold-length'], { inZone: true }],
  ['a cable shorter than the pipe', garage(cable('ECflex 18T', 44)), ['error pipe-coverage']],
  ['no cable left for the valves', garage({ pipe: { valves: 6 } }), ['error pipe-coverage']],
  ['no cable left for the connection', garage({ pipe: { valves: 4 } }), ['warning pipe-coverage']],
  ['too little output at a low voltage', garage({ voltage: 200, minAmbient: -32 }), ['error pipe-output']],
  ['the same pipe at full voltage', garage({ minAmbient: -32 }), []],
  ['an assumed gain in the cold', garage({ ...cable('ECpipeguard 10', 52), minAmbient: -20, pipe: { insulation: { thickness: 28 } } }), ['error pipe-output']],
  ['an assumed loss in the warm', garage({ ...guard25, setpoint: 30, minAmbient: -20 }), ['error pipe-output']],
  ['a weak segment among sound ones', garage({ pipe: [{ ...garagePipe, length: 30 }, { size: 'DN80', length: 20, insulation: { thickness: 10 } }] }), ['error pipe-output']],
  ['a spiral that makes up the loss', garage({ ...cable('ECflex 18T', 68), pipe: { insulation: { thickness: 10 } } }), []],
  ['a spiral that is too tight', garage({ ...cable('ECpipeguard 10', 80), pipe: { size: 'DN15', lines: 1.5 } }), ['warning pipe-spiral']],
  ['a stated single line on a large pipe', garage({ pipe: { size: 'DN125', lines: 1, insulation: { thickness: 80 } } }), ['error pipe-lines']],
  ['a bare-looking pipe', garage({ ...cable('ECflex 18T', 52, 4), breaker: 20, pipe: { size: 'DN100', insulation: { thickness: 10 } } }), ['warning pipe-insulation']],
  ['18 W/m on plastic', garage({ pipe: { material: 'plastic' } }), ['error pipe-plastic']],
  ['10 W/m on plastic', garage({ ...cable('ECflex 10T', 60), pipe: { material: 'plastic' } }), []],
  ['10 W/m on plastic at 240 V', garage({ ...cable('ECflex 10T', 60), voltage: 240, pipe: { material: 'plastic' } }), ['warning pipe-plastic']],
  ['self-limiting cable on plastic', garage({ ...guard25, pipe: { material: 'plastic' } }), []],
  ['a resistive cable through a tee', garage({ pipe: { valves: 0, tees: 1 } }), ['warning pipe-branches']],
  ['an approved cable in drinking water', garage({ ...inside, ...cable('ECpipeheat 10', 20), medium: 'drinking-water' }), []],
  ['another cable in drinking water', garage({ ...inside, ...cable('SLPG-10', 20), medium: 'drinking-water' }), ['error pipe-inside', 'error pipe-drinking-water']],
  ['a cable through a valve', garage({ ...inside, ...cable('ECaqua 9T', 20), pipe: { ...inside.pipe, valves: 1 } }), ['error pipe-inside']],
  ['surplus inside a pipe', garage({ ...inside, ...cable('ECaqua 9T', 25) }), ['warning pipe-surplus']],
  ['a hot medium', garage({ ...guard25, mediumTemperature: 70 }), ['error cable-temperature']],
  ['steam', garage({ steamFlushed: true }), ['error pipe-steam']],
  ['a 230 V cable on 400 V', heave({ voltage: 400 }), ['error cable-voltage'], { inZone: true }],
  ['a 240 V US cable on 277 V', garage({ ...cable('2705-2', 52), voltage: 277 }), []],
  ['a 240 V US cable on 120 V', drain({ ...cable('2710-2', 7), voltage: 120 }), ['warning cable-voltage']],
  ['a US circuit over its length', garage({ ...cable('2708-1', '211 ft'), voltage: 120, breaker: 30 }), ['error cable-max-length']],
  ['a circuit too long for its breaker', garage({ ...guard25, breaker: 10 }), ['error cable-max-length']],
  ['two cables that are too long together', garage({ ...guard25, ...cable('SLPG-25', 40, 2) }), ['error cable-max-length']],
  ['a breaker between the columns', garage({ ...guard25, breaker: 13 }), ['error cable-max-length']],
  ['a start between the rows', garage({ ...guard25, ...cable('SLPG-25', 80), minAmbient: -11 }), ['error cable-max-length']],
  ['a start on the row', garage({ ...guard25, ...cable('SLPG-25', 80), minAmbient: -10 }), []],
  ['a start below the table', garage({ ...guard25, minAmbient: -30 }), ['warning cable-max-length']],
  ['a length that no breaker allows', { application: 'pipe-frost', ...cable('SLPG-33', 121) }, ['error cable-max-length']],
  ['an overloaded breaker', garage(cable('ECflex 18T', 155)), ['error breaker-load']],
  ['a breaker within the tolerance', garage({ ...cable('ECflex 18T', 74), breaker: 6 }), ['warning breaker-load']],
  ['a B breaker on self-limiting cable', garage({ ...guard25, breaker: 'B16' }), ['warning breaker-curve']],
  ['no RCD', garage({ rcd: 'none' }), ['error rcd-required']],
  ['a 300 mA RCD', garage({ rcd: '300 mA' }), ['error rcd-required']],
  ['560 m on one RCD', garage({ ...cable('ECflex 10T', 140, 4), breaker: 32 }), ['error rcd-length']],
  ['a resistive cable with no thermostat', garage({ thermostat: 'none' }), ['error thermostat-required']],
  ['a resistive cable that is always on', garage(), ['error thermostat-required'], { controlMode: 'always-on' }],
  ['a self-limiting cable that is always on', garage(guard25), ['warning thermostat-required'], { controlMode: 'always-on' }],
  ['3 m of it that is always on', garage({ ...cable('SLPG-25', 3), pipe: { length: 1.5 } }), [], { controlMode: 'always-on' }],
  ['a drain that is always on', drain({}), [], { controlMode: 'always-on' }],
  ['ambient control of a resistive cable', garage(), ['error thermostat-sensor'], { controlMode: 'ambient' }],
  ['ambient control on plastic', garage({ ...guard25, pipe: { material: 'plastic' } }), ['error thermostat-sensor'], { controlMode: 'ambient' }],
  ['ambient control of self-limiting cable on metal', garage(guard25), [], { controlMode: 'ambient' }],
  ['an air sensor for a floor', doorway({ thermostat: { sensor: 'air' } }), ['error thermostat-sensor']],
  ['a setpoint outside the range', garage({ setpoint: 4, thermostat: 'ECtemp 330 (5...45 °C)' }), ['error thermostat-range']],
  ['an overloaded thermostat', garage({ ...cable('ECflex 18T', 155), breaker: 16, thermostat: 'ECtemp 610' }), ['error thermostat-load']],
  ['the same with a contactor', garage({ ...cable('ECflex 18T', 155), breaker: 16, thermostat: { type: 'ECtemp 610', contactor: true } }), []],
  ['a start too heavy for the thermostat', garage({ ...guard25, thermostat: 'EFET 610' }), ['error thermostat-load']],
  ['a thermostat on 400 V', doorway({ ...cable('ECbasic 20S 400V', 52), voltage: 400, thermostat: 'EFET 330' }), ['error thermostat-voltage']],
  ['a setpoint of 0 °C', garage({ setpoint: 0 }), ['error setpoint-range']],
  ['a setpoint of 2 °C', garage({ setpoint: 2 }), ['warning setpoint-range']],
  ['a frost cable on hot water', hotWater(cable('ECpipeguard 33', 21)), ['error cable-application']],
  ['a grade too low to disinfect', hotWater({ disinfectionTemperature: 70 }), ['error pipe-output', 'error hot-water-grade']],
  ['the 55 °C grade at 60 °C', hotWater({ setpoint: 60, pipe: { insulation: { thickness: 60, conductivity: 0.035 } } }), ['warning hot-water-grade']],
  ['a spiral on hot water', hotWater({ ...cable('SLHW-55', 31), pipe: { lines: 1.5 } }), ['error hot-water-spiral']],
  ['surplus that would need a spiral', hotWater(cable('SLHW-55', 30)), ['warning hot-water-spiral']],
  ['surplus that cannot make up a loss', hotWater({ ...cable('SLHW-55', 35), minAmbient: 5 }), ['error pipe-output']],
  ['a second line that does', hotWater({ ...cable('SLHW-55', 41), minAmbient: 5 }), []],
  ['thin insulation', hotWater({ ...cable('SLHW-70', 21), pipe: { size: 'DN25', insulation: { thickness: 25, conductivity: 0.035 } } }), ['warning hot-water-insulation']],
  ['hot water over its length', hotWater({ ...cable('SLHW-55', 136), pipe: { length: 135 } }), ['error cable-max-length']],
  ['a start below -40 °C', hotWater({ startTemperature: -45 }), ['error cable-start-temperature']],
  ['55 °C in a nursing home', hotWater({ use: 'healthcare' }), []],
  ['52 °C in a nursing home', hotWater({ use: 'healthcare', setpoint: 52 }), ['warning hot-water-temperature', 'warning hot-water-legionella']],
  ['43 °C with no disinfection', hotWater({ setpoint: 43 }), ['warning hot-water-legionella']],
  ['disinfection at 50 °C', hotWater({ setpoint: 43, disinfectionTemperature: 50 }), ['error hot-water-legionella']],
  ['9 m unheated before the tap', hotWater({ tapDistance: 29 }), ['warning hot-water-tap-distance']],
  ['8 m unheated before the tap', hotWater({ tapDistance: 28 }), []],
  ['a weak drain cable', drain(cable('ECpipeguard 10', 7)), ['error drain-output', 'warning cable-application']],
  ['a short drain cable', drain(cable('ECpipeguard 25', 5)), ['error pipe-coverage']],
  ['a drain cable in the sun', drain({ ...cable('ECpipeguard 25', 7), sunExposed: true }), ['warning cable-uv']],
  ['a UV-stable one', drain({ sunExposed: true }), []],
  ['a weak doorway', doorway({ area: 4.5 }), ['error doorway-output']],
  ['wide gaps in a doorway', doorway({ ...cable('ECsnow 30T', 52), area: 6.2 }), ['warning doorway-spacing']],
  ['a shallow doorway', doorway({ doorway: { depth: 1.5 } }), ['warning doorway-depth']],
  ['a cable across a joint', doorway({ doorway: { crossesJoint: true } }), ['error doorway-joint']],
  ['a cold doorway', doorway({ setpoint: 3 }), ['error setpoint-range']],
  ['a weak door seal', frame(cable('ECflex 10T', 10)), ['error frame-output', 'warning cable-application']],
  ['a hot door seal', frame(cable('ECsnow 30T', 10)), ['warning frame-output', 'warning cable-application']],
  ['one line under a slide bar', frame({ frame: { length: 9, part: 'slide-bar' }, spacing: 7.5 }), ['error frame-coverage']],
  ['a wide slide bar', frame({ frame: { length: 5, part: 'slide-bar' }, spacing: 10 }), ['error frame-output', 'warning frame-spacing']],
  ['a floor in no zone', heave({}), ['warning floor-zone']],
  ['two floor cables on a thermostat', heave(cable('ECflex 10T', 60, 2)), ['warning floor-thermostat'], { inZone: true }],
  ['self-limiting cable under a floor', heave(cable('SLPG-10', 60)), ['error cable-application'], { inZone: true }],
];

// prettier-ignore
const zoneCases = [
  ['a sound floor', {}, []],
  ['no reserve', { reserve: null }, ['error reserve-required']],
  ['a shorter reserve', { reserve: cable('ECflex 10T', 120) }, ['error reserve-identical']],
  ['the same reserve in feet', { reserve: cable('ECflex 10T', '459 ft') }, []],
  ['other thermostats', { main: { thermostat: 'EFET 330' }, reserve: { thermostat: 'EFET 610' } }, ['warning reserve-identical']],
  ['equal setpoints', { reserve: { setpoint: 5 } }, ['error reserve-setpoint']],
  ['a low main setpoint', { main: { setpoint: 4 } }, ['warning reserve-setpoint']],
  ['one sensor', { both: { points: { temperature: 'io.t1' } } }, ['error reserve-sensor']],
  ['one relay', { both: { points: { output: 'io.relay1' } } }, ['error reserve-thermostat']],
  ['one supply', { both: { supply: 'panel A' } }, ['error reserve-supply']],
  ['one RCD', { both: { rcd: { name: 'F1' } } }, ['error reserve-supply']],
  ['gaps of 51 cm', { zone: { area: 71.5 } }, ['error zone-spacing', 'error zone-spacing']],
  ['gaps of 50 cm', { zone: { area: 70 } }, []],
  ['thin insulation', { zone: { insulation: { thickness: 50 } } }, ['error zone-output', 'error zone-output']],
  ['no cable for the outside walls', { zone: { perimeter: 28 } }, ['warning zone-edges']],
  ['no cable for the columns', { zone: { columns: { count: 8, area: 0.16 } } }, ['warning zone-edges']],
  ['a room warmer than the ground', { zone: { roomTemperature: 25 } }, ['error zone-temperatures']],
  ['a pipe circuit in a zone', { main: { application: 'pipe-frost' } }, ['warning zone-application']],
];

describe('rules', () => {
  it.each(circuitCases)('judges %s', (_, keys, expected, options = undefined) => {
    expect(faults(check(keys, options))).toEqual(expected);
  });

  it.each(zoneCases)('judges a zone with %s', (_, changes, expected) => {
    expect(faults(checkFloor(changes))).toEqual(expected);
  });

  it('tells sprinkler owners what monitoring does not replace', () => {
    expect(finding(check(garage({ medium: 'sprinkler' })), 'pipe-sprinkler').severity).toBe('info');
  });

  it('says what it has not checked of a gutter', () => {
    expect(finding(check(gutter({})), 'de-icing-scope').message).toMatch(
      /^Not checked: .*snowfall/,
    );
  });

  it('has a case and a row in the manual for every rule', () => {
    const tested = [...circuitCases, ...zoneCases].flatMap(([, , expected]) => expected).join();
    const manual = readFileSync(new URL('../../docs/design-rules.md', import.meta.url), 'utf8');
    const rules = Object.keys(ruleTitles);
    expect(rules.filter((rule) => !tested.includes(rule))).toEqual([
      'cable-description',
      'cable-rating',
      'energy-unit',
      'pipe-sprinkler',
      'de-icing-scope',
    ]);
    const documented = [...manual.matchAll(/^\| `([a-z-]+)`/gm)].map(([, rule]) => rule);
    expect(documented.toSorted()).toEqual(rules.toSorted());
  });
});

describe('advice to change the cable', () => {
  const thin = { size: 'DN50', insulation: { thickness: 20, conductivity: 0.04 }, valves: 0 };
  const weak = (length, keys = {}) =>
    garage({ ...cable('ECpipeguard 10', length), pipe: { ...thin, length: length - 1 }, ...keys });

  it('names a stronger cable only where the breaker bears it', () => {
    const short = { setpoint: 10, pipe: { size: 'DN65', insulation: thin.insulation } };
    const adviceOn = (breaker) =>
      finding(check(garage({ ...short, breaker })), 'pipe-output').message;
    const taken = garage({ ...short, ...cable('ECpipeguard 25', 52), breaker: 10 });
    expect(faults(check(taken))).toContain('error cable-max-length');
    expect(adviceOn(10)).not.toContain('ECpipeguard 25');
    expect(adviceOn(16)).toContain('or ECpipeguard 25.');
  });

  it.each([20, 45, 70, 90, 130])('passes the other rules when taken, on %d m', (length) => {
    const errorsOf = (keys) => faults(check(keys)).filter((fault) => fault.startsWith('error'));
    const { message } = finding(check(weak(length)), 'pipe-output');
    const [, metres = length, type] = /(?:([\d.]+) m of )?(EC\w+ \w+)\.$/.exec(message) ?? [];
    if (type === undefined) {
      expect(message).toMatch(/\d lines of cable on circuits of their own/);
      return;
    }
    expect(errorsOf(weak(length, cable(type, Number(metres))))).toEqual([]);
  });
});

describe('hot-water advice', () => {
  const advice = (keys) =>
    ['hot-water-temperature', 'hot-water-legionella'].map(
      (rule) => finding(check(hotWater(keys)), rule)?.message,
    );

  it('gives a hospital the same two ways out in both rules', () => {
    expect(advice({ use: 'healthcare', setpoint: 50 })).toEqual([
      'The setpoint is 50 °C: for healthcare use, set 40 °C to 46 °C and disinfect weekly, or 55 °C to 60 °C with a mixing valve at each outlet.',
      'Water held at 50 °C and never disinfected can grow Legionella: hold 55 °C or more with a mixing valve at each outlet, or disinfect weekly at 55 °C or more.',
    ]);
    const disinfected = { use: 'healthcare', setpoint: 41, disinfectionTemperature: 55 };
    expect(advice(disinfected)).toEqual([undefined, undefined]);
    expect(advice({ use: 'healthcare', setpoint: 55 })).toEqual([
      'Water at 55 °C scalds: each outlet needs a mixing valve, set to 40 °C to 46 °C.',
      undefined,
    ]);
  });

  it('names no setpoint that the other rule would warn of', () => {
    expect(advice({ use: 'general', setpoint: 43 })[0]).toContain('set 50 °C to 60 °C.');
    expect(advice({ use: 'unmixed', setpoint: 40 })[1]).toContain('Legionella: disinfect weekly');
    expect(advice({ use: 'safety-shower', setpoint: 25 })[1]).toContain('flush it weekly');
  });
});

describe('findings', () => {
  it('says what a rule needs, and does not pass it', () => {
    const result = check({ application: 'pipe-frost', ...cable('ECflex 18T', 52), setpoint: 5 });
    expect(result.heatLoss).toBeNull();
    expect(finding(result, 'pipe-output')).toMatchObject({
      message:
        'Output against heat loss not checked: needs pipe.size, pipe.insulation and minAmbient.',
      needs: ['pipe.size', 'pipe.insulation', 'minAmbient'],
    });
    expect(finding(result, 'pipe-plastic').needs).toEqual(['pipe.material']);
    expect(finding(result, 'breaker-load').needs).toEqual(['breaker']);
  });

  it.each(applications)('can check %s with nothing but a cable', (application) => {
    const result = check({ application, ...cable('ECflex 18T', 52) });
    expect(result.expectedCurrent).toBeCloseTo(935 / 230, 3);
    expect(JSON.stringify(result.findings)).not.toMatch(/NaN|undefined|Infinity|null/);
  });

  it('has nothing left to say about a fully described, sound circuit', () => {
    const known = {
      rcd: 30,
      thermostat: { type: 'ECtemp 330', sensor: 'pipe' },
      steamFlushed: false,
    };
    expect(check(garage({ ...guard25, ...known, mediumTemperature: 20 })).findings).toEqual([]);
  });

  it('gives the pitch at which the cable makes up the loss', () => {
    const result = check(
      garage({ ...cable('ECflex 18T', 68), pipe: { insulation: { thickness: 10 } } }),
    );
    // 23.45 W/m over 17.94 W/m is 1.307, and π × 48 mm / √(1.307² − 1) is 179 mm.
    expect(finding(result, 'pipe-spiral').message).toContain('a pitch of 179 mm');
  });

  it('words messages in US units, and keeps the values metric', () => {
    const keys = garage({ setpoint: 10, pipe: { size: 'DN65', insulation: { thickness: 20 } } });
    expect(finding(check(keys, { units: 'us' }), 'pipe-output')).toMatchObject({
      message:
        'The pipe needs 6.8 W/ft, and the cable gives 5.5 W/ft: use 1.5 in insulation or 2 lines of cable.',
      values: { required: expect.closeTo(22.4, 1) },
    });
  });
});
