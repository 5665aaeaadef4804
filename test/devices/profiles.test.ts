// Every word here is from a vendor's example or was worked out by hand from its register table.
import { describe, expect, test } from 'vitest';
import { decodePoint, rawValue } from '../../src/devices/decode.js';
import { ProfileLibrary } from '../../src/devices/profile-library.js';

const library = new ProfileLibrary();
const genesis = { circuits: 3, firstAddress: 100, currentScale: 0.1, temperatureUnit: '°F' };
const parameters = {
  'carlo-gavazzi-em24-rs485': { energyAddress: 62 },
  'peacefair-pzem-016': { energyScale: 1 },
  'bender-rcmb301': { order: 'CDAB' },
  'bender-rcms410': { order: 'ABCD', leakageUnit: 'mA' },
  'thermon-genesis': genesis,
};

/** Decodes a point from `{ 'table address': 'hex words' }`. Any other address is an error. */
function read(profile, name, memory, given = parameters[profile]) {
  const words = new Map();
  for (const [place, hex] of Object.entries(memory)) {
    const [table, start] = place.split(' ');
    hex.split(' ').forEach((word, index) => words.set(`${table} ${Number(start) + index}`, word));
  }
  const point = library.layout(profile, given).value.points.get(name);
  const from = ({ table, address }) => {
    const run = [0, 1, 2, 3].map((index) => words.get(`${table} ${address + index}`) ?? '--');
    return Buffer.from(run.join(''), 'hex');
  };
  const status = point.status.map((rule) => from(rule).readUInt16BE());
  return [decodePoint(point, rawValue(point, from(point)), status), point.unit];
}

// prettier-ignore
const cases = {
  'eastron-sdm120': [
    ['voltage-l1', 'input 0', '4366 3334', 230.2, 'V'],
    ['current-l1', 'input 6', '4090 0000', 4.5, 'A'],
    ['energy', 'input 72', '44BB 8000', 1500, 'kWh'],
  ],
  'shelly-pro-3em': [
    ['power', 'input 1013', '0000 447A', 1000, 'W'],
    ['energy-l3', 'input 1222', '8000 44BB', 1500, 'Wh'],
  ],
  'shelly-pro-3em-monophase': [['energy-ch3', 'input 2350', '8000 44BB', 1500, 'Wh']],
  'shelly-pro-em-50': [['energy-ch2', 'input 2330', '8000 44BB', 1500, 'Wh']],
  'eastron-sdm230': [['power', 'input 12', '447A 0000', 1000, 'W']],
  'eastron-sdm630': [
    ['voltage-l3', 'input 4', '4366 3334', 230.2, 'V'],
    ['current-l2', 'input 8', '4090 0000', 4.5, 'A'],
    ['power-l3', 'input 16', '447A 0000', 1000, 'W'],
    ['power', 'input 52', '447A 0000', 1000, 'W'],
    ['energy-l3', 'input 350', '44BB 8000', 1500, 'kWh'],
  ],
  'carlo-gavazzi-em340': [
    ['voltage-l2', 'input 2', '08FD 0000', 230.1, 'V'],
    ['current-l3', 'input 16', '1170 0001', 70, 'A'],
    ['power-l1', 'input 18', 'FF9C FFFF', -10, 'W'],
    ['energy', 'input 52', '86A0 0001', 10000, 'kWh'],
    ['current-l1', 'input 12', 'FFFF 7FFF', 'no-value', 'A'],
  ],
  'carlo-gavazzi-em24-ethernet': [
    ['energy-l2', 'input 66', '000F 0000', 1.5, 'kWh'],
    ['energy', 'input 52', 'FFFF 7FFF', 'no-value', 'kWh'],
  ],
  'carlo-gavazzi-em24-rs485': [
    ['energy-l1', 'input 70', '000F 0000', 1.5, 'kWh'],
    ['energy', 'input 62', '000F 0000', 1.5, 'kWh'],
    ['current-l1', 'input 12', 'FFFF 7FFF', 'no-value', 'A'],
  ],
  'schneider-iem3000': [
    ['current-l1', 'holding 2999', '4090 0000', 4.5, 'A'],
    ['voltage-l3', 'holding 3031', '4366 0000', 230, 'V'],
    ['power', 'holding 3059', '3FC0 0000', 1.5, 'kW'],
    ['energy-l3', 'holding 3525', '0000 0001 0000 0002', 4294967298, 'Wh'],
  ],
  'abb-b23': [
    ['voltage-l1', 'holding 0x5B00', '0000 08FD', 230.1, 'V'],
    ['current-l3', 'holding 0x5B10', '0000 01C2', 4.5, 'A'],
    ['current-l3', 'holding 0x5B10', 'FFFF FFFF', 'no-value', 'A'],
    ['power-l2', 'holding 0x5B18', '0001 86A0', 1000, 'W'],
    ['power', 'holding 0x5B14', '7FFF FFFF', 'no-value', 'W'],
    ['energy-l2', 'holding 0x5464', '0000 0000 0001 86A0', 1000, 'kWh'],
    ['energy', 'holding 0x5000', 'FFFF FFFF FFFF FFFF', 'no-value', 'kWh'],
  ],
  'finder-7m38': [
    ['current-l3', 'input 2520', '4090 0000', 4.5, 'A'],
    ['energy', 'input 2752', '44BB 8000', 1500, 'Wh'],
  ],
  'finder-7m24': [['voltage-l1', 'input 2500', '4366 0000', 230, 'V']],
  'peacefair-pzem-016': [
    ['voltage-l1', 'input 0', '0898', 220, 'V'],
    ['current-l1', 'input 1', '03E8 0000', 1, 'A'],
    ['power', 'input 3', '86A0 0001', 10000, 'W'],
    ['energy', 'input 5', '03E8 0000', 1000, 'Wh'],
  ],
  'wiren-board-wb-map12e': [
    ['voltage-l2', 'input 0x1412', '3B9A CA00', 152.588, 'V'],
    ['voltage-l1', 'input 0x1410', 'FFFF FFFF', 'no-value', 'V'],
    ['current-ch4-l3', 'input 0x441A', '0098 9680', 2.44141, 'A'],
    ['power-ch2-l1', 'input 0x2302', '0001 86A0', 512, 'W'],
    ['energy-ch3-l2', 'input 0x3208', '86A0 0001 0000 0000', 1, 'kWh'],
  ],
  'wiren-board-wb-map3e': [['current-l2', 'input 0x1418', '0098 9680', 2.44141, 'A']],
  'wiren-board-wb-map6s': [
    ['voltage-l1', 'input 0x10D9', '59D8', 230, 'V'],
    ['current-ch1', 'input 0x141A', '0098 9680', 2.44141, 'A'],
    ['current-ch6', 'input 0x2416', '0098 9680', 2.44141, 'A'],
    ['power-ch2', 'input 0x1304', '000F 4240', 244.141, 'W'],
    ['energy-ch5', 'input 0x2208', '86A0 0001 0000 0000', 1, 'kWh'],
  ],
  'eletechsup-r4dcb08': [
    ['t1', 'holding 0', '00DB', 21.9, '°C'],
    ['t2', 'holding 1', 'FF90', -11.2, '°C'],
    ['t8', 'holding 7', '8000', 'no-value', '°C'],
  ],
  'eletechsup-nt18b07': [
    ['t1', 'holding 0', 'FF90', -11.2, '°C'],
    ['t7', 'holding 6', 'F555', 'no-value', '°C'],
  ],
  'wiren-board-wb-mai6': [
    ['t6', 'input 0x0722', 'FFFF FC18', -10, '°C'],
    ['t2-n', 'input 0x0726', '7FFF FFFF', 'no-value', '°C'],
  ],
  'wiren-board-wb-mai6-legacy': [
    ['t3', 'input 0x3504', 'FF9C', -10, '°C'],
    ['t6-n', 'input 0x6505', '7FFF', 'no-value', '°C'],
  ],
  'xy-md02': [
    ['t1', 'input 1', '0131', 30.5, '°C'],
    ['t1', 'input 1', 'FF33', -20.5, '°C'],
    ['humidity', 'input 2', '0222', 54.6, '%'],
  ],
  'waveshare-relay-8': [['relay7', 'coil 6', '0001', 1]],
  'waveshare-io-8': [['input8', 'discrete 7', '0001', 1]],
  'wiren-board-wb-mr6c': [
    ['relay6', 'coil 5', '0001', 1],
    ['relay2-state', 'discrete 97', '0001', 1],
    ['input0', 'discrete 7', '0000', 0],
  ],
  'wiren-board-wb-mrwm2': [
    ['power-ch2', 'input 65', '2710', 1000, 'W'],
    ['energy-ch2', 'input 74', '0001 86A0', 100, 'kWh'],
  ],
  'advantech-adam-6060': [['relay5', 'coil 21', '0001', 1], ['input0', 'coil 0', '0001', 1]],
  'moxa-iologik-e1214': [['relay0', 'coil 0', '0001', 1], ['input5', 'discrete 5', '0001', 1]],
  'bender-rcmb301': [
    ['leakage', 'holding 8004', '0000 3C80 0000 0000', 0.015625, 'A'],
    ['leakage', 'holding 8004', '0000 0000 0000 3F80', 'no-value', 'A'],
    ['order-check', 'holding 1000', '5678 1234', 0x12345678],
    ['order-check', 'holding 1000', '1234 5678', 'implausible'],
  ],
  'bender-isometer-425': [
    ['insulation-resistance', 'holding 1000', '4974 2400 0002 0047', 1e6, 'Ω'],
    ['insulation-resistance', 'holding 1000', '4974 2400 0502 0001', 1e6, 'Ω'],
    ['insulation-resistance', 'holding 1000', '4974 2400 0082 0047', { value: 1e6, bound: 'above' }, 'Ω'],
    ['insulation-resistance', 'holding 1000', '447A 0000 0542 0001', { value: 1000, bound: 'below' }, 'Ω'],
    ['insulation-resistance', 'holding 1000', '4974 2400 00C2 0047', 'no-value', 'Ω'],
    ['insulation-resistance', 'holding 1000', '447A 0000 4002 0047', 'no-value', 'Ω'],
    ['insulation-resistance', 'holding 1000', '4974 2400 0002 03FE', 'no-value', 'Ω'],
    ['insulation-resistance', 'holding 1000', '4974 2400 0202 0066', 'sensor-open', 'Ω'],
    ['voltage', 'holding 1008', '4366 0000 0004 004C', 230, 'V'],
  ],
  'thermon-genesis': [
    ['t2', 'input 200', '019A 0000 0000 0000 0000 0003', 41, '°F'],
    ['t2', 'input 200', '0000 0000 0000 0000 0000 0202', 'no-value', '°F'],
    ['t3', 'input 300', '019A 0000 0000 0000 0000 0808', 'no-value', '°F'],
    ['setpoint-ch1', 'holding 101', '0190', 40, '°F'],
    ['current-ch1', 'input 102', '002D', 4.5, 'A'],
    ['leakage-ch3', 'input 303', '000C', 12, 'mA'],
    ['alarm-ch3', 'input 305', '8041', 0x8041],
  ],
};

// prettier-ignore
const casesWithStatus = [
  ['bender-rcms410', 'leakage-ch4', { 'holding 1070': '4090 0000', 'holding 2003': '0000', 'holding 3000': '0000' }, 4.5],
  ['bender-rcms410', 'leakage-ch2', { 'holding 1066': '0000 0000', 'holding 2001': '0002', 'holding 3000': '0000' }, 'sensor-open'],
  ['bender-rcms410', 'leakage-ch2', { 'holding 1066': '4090 0000', 'holding 2001': '0000', 'holding 3000': '0001' }, 'no-value'],
  ['wiren-board-wb-m1w2', 't2', { 'input 8': 'FF5E', 'discrete 17': '0001' }, -10.125],
  ['wiren-board-wb-m1w2', 't1', { 'input 7': '0550', 'discrete 16': '0000' }, 'no-value'],
  ['wiren-board-wb-m1w2', 't1', { 'input 7': '7FFF', 'discrete 16': '0001' }, 'no-value'],
  ['circutor-rgu-100a', 'leakage', { 'input 4000': '000C', 'discrete 4': '0000' }, 12],
  ['circutor-rgu-100a', 'leakage', { 'input 4000': '0000', 'discrete 4': '0001' }, 'no-value'],
  ['dold-rn5893', 'insulation-resistance', { 'input 2000': '03E8', 'input 0': '0000 0001' }, 1e5],
  ['dold-rn5893', 'insulation-resistance', { 'input 2000': 'FFFF', 'input 0': '0000 0001' }, { value: 2e6, bound: 'above' }],
  // Its states: 6 and 7 measure past a response value; 0 and 2 to 5 start, fail, test or rest.
  ...[6, 7].map((state) => ['dold-rn5893', 'insulation-resistance', { 'input 2000': '0064', 'input 0': `0000 000${state}` }, 1e4]),
  ...[0, 2, 3, 4, 5].map((state) => ['dold-rn5893', 'insulation-resistance', { 'input 2000': '0000', 'input 0': `0000 000${state}` }, 'no-value']),
  ['danfoss-ekc-202b', 't1', { 'holding 2588': 'FF06', 'holding 20001': '0000', 'holding 104': '0000' }, -25],
  ['danfoss-ekc-202b', 't1', { 'holding 2588': 'FF7E', 'holding 20001': '0000', 'holding 104': '0001' }, 'no-value'],
];

describe.each(Object.entries(cases))('%s', (profile, rows) => {
  test.each(rows)('%s at %s holding %s', (...[point, place, words, value, unit]) => {
    expect(read(profile, point, { [place]: words })).toEqual([value, unit]);
  });
});

test.each(casesWithStatus)('%s %s with %j', (profile, point, memory, value) => {
  expect(read(profile, point, memory)[0]).toEqual(value);
});

test('every shipped profile is tested above', () => {
  const tested = new Set([...Object.keys(cases), ...casesWithStatus.map(([profile]) => profile)]);
  expect([...tested].sort()).toEqual(library.ids());
});

test.each(library.ids())('%s says that it is untried, and names its points by the scheme', (id) => {
  expect(library.get(id).source).toMatch(/documentation.*Not tried on hardware\.$/);
  const quantities = { V: 'voltage', W: 'power', kW: 'power', Wh: 'energy', kWh: 'energy' };
  for (const [name, point] of library.layout(id, parameters[id]).value.points) {
    expect(name).toMatch(/^[a-z]+\d*(-[a-z]+\d*)*$/);
    expect(point.writable).toBe(/^relay\d$/.test(name));
    const quantity = quantities[point.unit];
    if (quantity) expect(name).toMatch(new RegExp(`^${quantity}(-ch\\d)?(-l[123])?$`));
    if (point.unit === 'A') expect(name).toMatch(/^(current(-ch\d)?(-l[123])?$|leakage)/);
    if (point.unit === '°C') expect(name).toMatch(/^t\d(-n)?$/);
  }
});

test.each(Object.entries(parameters))(
  '%s does not guess what its sources leave open',
  (id, given) => {
    const missing = library.layout(id, {}).mistakes.map(({ path }) => path.join('.'));
    expect(missing).toEqual(Object.keys(given).map((name) => `parameters.${name}`));
  },
);

test('the other reading of the Genesis manual moves every circuit and scales the current', () => {
  const other = { ...genesis, firstAddress: 0, currentScale: '0,01' };
  expect(read('thermon-genesis', 'current-ch2', { 'input 102': '01C2' }, other)).toEqual([
    4.5,
    'A',
  ]);
});

test('the Genesis alarm word names its bits', () => {
  const { flags } = library.layout('thermon-genesis', genesis).value.points.get('alarm-ch2');
  const set = flags.filter(({ mask }) => mask & 0x1041).map(({ label }) => label);
  expect(set).toEqual(['low temperature', 'low current', 'ground-fault trip']);
});
