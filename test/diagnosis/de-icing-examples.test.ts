// Whole site files, through the same way as a logger's export.
import { describe, expect, it } from 'vitest';
import { readLog } from '../../src/diagnosis/replay-log.js';
import { replay } from '../../src/diagnosis/replay.js';
import { checkSite } from '../../src/site/design-report.js';
import { parseSite } from '../../src/site/load.js';

const site = parseSite(`
site: { id: car-park, timezone: UTC }
buses: { panel: { tcp: '127.0.0.1:61001' } }
devices:
  meter: { bus: panel, unit: 1, profile: eastron-sdm630 }
  big: { bus: panel, unit: 2, profile: eastron-sdm630 }
  io:
    bus: panel
    unit: 3
    points:
      call2: { table: discrete, address: 0 }
      wet: { table: discrete, address: 1 }
      t3: { table: input, address: 0, type: int16, scale: 0.1, unit: °C }
circuits:
  gutter:
    application: roof-gutter
    cable: { type: DEVIiceguard 18, length: 80 m }
    points: { current: meter.current-l3, demand: io.call2, ambient: io.t3, moisture: io.wet }
  ramp:
    application: snow-melt
    cable: { technology: constant-wattage, power: 6.9 kW }
    connection: star
    points:
      current: [big.current-l1, big.current-l2, big.current-l3]
      voltage: [big.voltage-l1, big.voltage-l2, big.voltage-l3]
`);

/** Each stretch is its minutes and the values that stand through them. */
async function alarmsOf(circuit, header, stretches) {
  const values = stretches.flatMap(([minutes, cells]) => Array(minutes).fill(cells));
  const lines = values.map((cells, minute) => {
    const time = new Date(Date.UTC(2027, 0, 10, 0, minute)).toISOString();
    return `${time},${circuit},${cells}`;
  });
  const text = [`time,circuit,${header}`, ...lines].join('\n');
  const { rows } = await readLog(Buffer.from(text), 'log.csv', site);
  return replay(site, rows).alarms;
}

describe('a gutter whose cable has an unverified rating', () => {
  const gutter = (...stretches) => alarmsOf('gutter', 'current,demand,ambient,moisture', stretches);
  // 80 m at 230 V: 36 W/m in ice water and 18 to 21 W/m in air.
  const [wet, dry, idle] = ['12.5,1,-1,1', '6.8,1,-1,0', '0,0,-6,0'];
  const snowfall = [
    [120, idle],
    [240, wet],
    [60, dry],
  ];

  it.each([
    ['a snowfall first', [...snowfall, ...snowfall]],
    ['a dry test run first', [[240, '5.6,1,12,0'], ...snowfall]],
    ['a drizzle that wets only the sensor first', [[240, '6.5,1,1,1'], ...snowfall]],
    ['a drizzle later', [...snowfall, [240, '6.3,1,1,1'], [60, '5.5,1,2,0']]],
    ['ice that outlasts the wet sensor', [[240, '12.5,1,-1,0'], ...snowfall]],
  ])('raises nothing with %s', async (_, stretches) => {
    expect(await gutter(...stretches)).toEqual([]);
  });

  it('is found dead in its first run', async () => {
    expect(await gutter([30, idle], [5, '0,1,-1,1'])).toMatchObject([{ kind: 'circuit-failed' }]);
  });

  it('shows the loss of two thirds', async () => {
    const alarms = await gutter(...snowfall, [60, '4.2,1,-1,1'], [60, '2.3,1,-1,0']);
    expect(alarms).toMatchObject([{ kind: 'current-low' }]);
  });
});

describe('a three-phase ramp that is known by its nameplate', () => {
  const lines = (role) => [1, 2, 3].map((line) => `${role}-l${line}`);
  const ramp = (...stretches) =>
    alarmsOf(
      'ramp',
      `${lines('current')},${lines('voltage')}`,
      stretches.map(([minutes, amps]) => [minutes, `${amps},230,230,230`]),
    );

  it('raises nothing through rest and heat', async () => {
    expect(await ramp([600, '0,0,0'], [600, '10,10,10'], [600, '0,0,0'])).toEqual([]);
  });

  it('has its open element named', async () => {
    const alarms = await ramp([60, '10,10,10'], [20, '10,0,10']);
    expect(alarms).toMatchObject([{ message: expect.stringContaining('L2') }]);
  });
});

it('says of both what was not checked, and fails neither', () => {
  for (const { findings } of checkSite(site).circuits) {
    expect(findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
    expect(findings.map(({ rule }) => rule)).toEqual(
      expect.arrayContaining(['de-icing-scope', 'breaker-load', 'rcd-required']),
    );
  }
});
