import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { follow, sibling } from '../../dashboards/src/pages/setup/matching/channels.js';
import { fitOf } from '../../src/devices/fit.js';
import { interpretations } from '../../src/devices/interpretations.js';
import { listSerialPorts } from '../../src/modbus/serial-ports.js';
import { tempFolder } from '../support/files.js';

const units = { voltage: 'V', current: 'A', power: 'W', t: '°C', input: null };

function seen(values) {
  return Object.entries(values).map(([id, value], address) => ({
    id,
    table: id.startsWith('input') ? 'discrete' : 'input',
    address,
    unit: units[/^[a-z]+/.exec(id)[0]],
    ...(typeof value === 'string' ? { value: null, cause: value } : { value }),
  }));
}

describe('the fit of a map', () => {
  it.each([
    ['a meter', { 'voltage-l1': 231, 'current-l1': 4, 'power-l1': 920 }, 'likely'],
    ['a meter with a dead phase', { 'voltage-l1': 231, 'voltage-l2': 3 }, 'likely'],
    ['sensors, with one input open', { t1: 4.8, t2: 'no-value' }, 'possible'],
    ['inputs that are off', { input1: 0 }, 'possible'],
    ['nothing but zeros', { 'voltage-l1': 0, 'current-l1': 0 }, undefined],
    ['a temperature taken for a voltage', { 'voltage-l1': 4.8, 'current-l1': 0.05 }, undefined],
    [
      'more power than volts times amps',
      { 'voltage-l1': 230, 'current-l1': 1, 'power-l1': 5000 },
      undefined,
    ],
    ['a refused register', { 'voltage-l1': 230, 'current-l1': 'rejected' }, undefined],
  ])('of %s', (_, values, certainty) => {
    expect(fitOf(seen(values))?.certainty).toBe(certainty);
  });
});

it('reads raw words in each way', () => {
  // 230.2 is 0x43663333 as a float, and 0x4366 is 17254.
  const ways = interpretations(Buffer.from('43663333', 'hex'));
  expect(ways).toHaveLength(16);
  expect(ways).toEqual(
    expect.arrayContaining([
      { type: 'float32', order: 'ABCD', value: 230.2 },
      { type: 'int16', order: 'ABCD', value: 17254 },
      { type: 'uint32', order: 'CDAB', value: 0x33334366 },
    ]),
  );
  expect(interpretations(Buffer.from('ffffffff', 'hex'))).toContainEqual({
    type: 'float32',
    order: 'ABCD',
    value: null,
  });
});

it('lists an adapter once, by its lasting name, and no port without hardware', () => {
  const root = tempFolder();
  const files = {
    'dev/ttyUSB0': '',
    'dev/ttyS0': '',
    'dev/ttyS1': '',
    'dev/tty1': '',
    'sys/class/tty/ttyS0/type': '4\n',
    'sys/class/tty/ttyS1/type': '0\n',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const link = join(root, 'dev/serial/by-id/usb-FTDI_FT232R_A50285BI-if00-port0');
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync('../../ttyUSB0', link);
  expect(listSerialPorts(root)).toEqual([
    { path: link, label: 'FTDI FT232R A50285BI (ttyUSB0)' },
    { path: join(root, 'dev/ttyS0'), label: 'ttyS0' },
  ]);
  expect(listSerialPorts(tempFolder())).toEqual([]);
});

describe('finding a channel by switching', () => {
  const channels = (values) => new Map(seen(values).map((point) => [`m.${point.id}`, point]));
  const after = (...readings) =>
    readings.map(channels).reduce((last, now) => follow(last, now), new Map());

  it('tells what followed both ways from what only drifted, or switched by chance', () => {
    const reading = (l1, l2, l3) => ({
      'current-l1': l1,
      'current-l2': l2,
      'current-l3': l3,
      'power-l1': 230 * l1,
    });
    expect(
      Object.fromEntries(after(reading(0, 10, 0), reading(4, 10.5, 6), reading(0.01, 9.6, 6))),
    ).toEqual({
      'm.current-l1': { before: 0, moved: 4, returned: true },
      'm.current-l2': { before: 10, moved: undefined, returned: false },
      'm.current-l3': { before: 0, moved: 6, returned: false },
    });
  });

  it('takes a lost reading for no movement', () => {
    expect(
      after({ 'current-l1': 4 }, { 'current-l1': 'no-reply' }).get('m.current-l1').moved,
    ).toBeUndefined();
  });

  it("finds a channel's voltage only where the meter has one", () => {
    const meter = channels({ 'current-l1': 0, 'voltage-l1': 230, 'current-l2': 0 });
    expect(['m.current-l1', 'm.current-l2'].map((name) => sibling(name, 'voltage', meter))).toEqual(
      ['m.voltage-l1', undefined],
    );
  });
});
