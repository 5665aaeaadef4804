import { dirname } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readFieldbus } from '../../src/site/sections/fieldbus.js';
import { tempFile } from '../support/files.js';

const PROFILE = `name: Four probes
parameters:
  scale: { description: Degrees for each count., choices: [0.1, 0.01] }
points:
  t{n}:
    table: input
    address: 10
    count: 4
    scale: { parameter: scale }
    unit: °C
    status: [{ table: discrete, address: 20, step: 2, is: 0, means: sensor-open }]
`;
const buses = { panel: { tcp: '127.0.0.1' }, riser: { serial: 'adapter' } };

function read(device, content = PROFILE) {
  const devices = { io: { bus: 'panel', unit: 1, ...device } };
  const folder = dirname(tempFile('probes.yaml', content));
  const result = readFieldbus({ buses, devices, profiles: '.' }, folder);
  const mistakes = result.mistakes.map(({ path, message }) => `${path.join('.')}: ${message}`);
  return { points: result.devices.get('io')?.points, mistakes };
}

const own = { profile: 'probes', parameters: { scale: 0.1 } };

test.each([
  ['plainly', PROFILE],
  ['with a byte-order mark and CRLF', `\uFEFF${PROFILE.replaceAll('\n', '\r\n')}`],
  ['as UTF-16', iconv.encode(PROFILE, 'utf-16')],
  ['as Windows-1252', iconv.encode(PROFILE, 'windows-1252')],
])('a profile saved %s gives its series, each point with its own status', (_, content) => {
  const { points, mistakes } = read(own, content);
  expect(mistakes).toEqual([]);
  expect([...points.keys()]).toEqual(['t1', 't2', 't3', 't4']);
  expect(points.get('t4')).toMatchObject({
    address: 13,
    scale: 0.1,
    unit: '°C',
    status: [{ table: 'discrete', address: 26 }],
  });
});

test('a device changes single keys of a point of its profile', () => {
  const { points } = read({ ...own, points: { t2: { offset: -0.5 } } });
  expect(points.get('t2')).toMatchObject({ address: 11, offset: -0.5, status: [{ address: 22 }] });
  expect(points.get('t1').offset).toBe(0);
});

test.each([
  ['table: input', 'table: inptu', /probes\.yaml:6:5: points\.t\{n\}\.table/],
  ['step: 2, ', '', /probes\.yaml:11:\d+: .*status\.0\.step: is missing/],
  ['parameter: scale', 'parameter: scal', /probes\.yaml:9:5: .*Did you mean "scale"/],
])('a profile with "%s" changed to "%s" is refused at its line', (right, wrong, message) => {
  expect(read(own, PROFILE.replace(right, wrong)).mistakes).toEqual([
    expect.stringMatching(message),
  ]);
});

test.each([
  [{ profile: 'SDM 630' }, 'Did you mean "eastron-sdm630"?'],
  [{ profile: 'probes' }, 'parameters.scale: is missing. Degrees for each count.'],
  [{ profile: 'eastron-sdm630', points: { 'curent-l1': { scale: -1 } } }, 'mean "current-l1"?'],
  [{ points: { t1: { table: 'holding', address: 400_001 } } }, 'try table: holding, address: 0'],
  [{ points: { t1: { table: 'holding', address: 70_000 } } }, 'must be at most 65535'],
  [{ ...own, bus: 'riser', unit: 0 }, 'where 0 addresses every device'],
  [{ ...own, limits: { maxRegisters: 200 } }, 'must be at most 125'],
])('the device %j is refused: %s', (device, message) => {
  expect(read(device).mistakes).toEqual([expect.stringContaining(message)]);
});
