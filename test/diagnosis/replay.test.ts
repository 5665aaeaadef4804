import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readLog } from '../../src/diagnosis/replay-log.js';
import { replay } from '../../src/diagnosis/replay.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { exampleSiteData, siteFrom, siteYaml } from '../support/site.js';

const minutes = (count, row) =>
  Array.from({ length: count }, (_, minute) =>
    row(minute, `08:${String(minute).padStart(2, '0')}`),
  );

const current = (minute) => (minute >= 10 && minute < 20 ? 0 : 4.1);
const clean = [
  'time,circuit,current,voltage,demand',
  ...minutes(30, (minute, clock) => `2026-01-15T${clock}:00Z,pipe,${current(minute)},230,1`),
];
const outage = {
  kind: 'circuit-failed',
  subject: 'pipe',
  raisedAt: '2026-01-15T08:11:00.000Z',
  clearedAt: '2026-01-15T08:21:00.000Z',
};

async function alarmsOf(lines, encoding = 'utf8') {
  const site = siteFrom();
  const { rows } = await readLog(Buffer.from(lines.join('\r\n'), encoding), 'log.csv', site);
  return replay(site, rows).alarms;
}

describe('replay', () => {
  it('ends an alarm that another replaces, and does not call it cleared', async () => {
    const row = (minute, clock) => `2026-01-15T${clock}:00Z,pipe,${minute < 10 ? 2 : 0},230,1`;
    expect(await alarmsOf([clean[0], ...minutes(20, row)])).toMatchObject([
      { kind: 'current-low', clearedAt: '2026-01-15T08:11:00.000Z', replaced: true },
      { kind: 'circuit-failed', clearedAt: null },
    ]);
  });

  it('judges a gutter by a column that says wet or dry', async () => {
    const data = exampleSiteData();
    const points = { current: 'meter.current-l1', ambient: 'io.t2', moisture: 'io.call1' };
    const circuits = { gutter: { application: 'roof-gutter', points } };
    const site = siteFrom({ ...data, circuits, zones: undefined });
    const row = (minute, clock) =>
      `2026-01-15T${clock}:00Z,gutter,0,-1,${minute < 10 ? 'dry' : 'wet'}`;
    const lines = ['time,circuit,current,ambient,moisture', ...minutes(60, row)];
    const { rows } = await readLog(Buffer.from(lines.join('\n')), 'log.csv', site);
    expect(replay(site, rows).alarms).toMatchObject([
      { kind: 'circuit-failed', raisedAt: '2026-01-15T08:40:00.000Z' },
    ]);
  });

  it('reads a spreadsheet export, newest first, like the clean form', async () => {
    const rows = minutes(
      30,
      (minute, clock) =>
        `15.01.2026;${clock.replace('08', '09')};Loading bay water;${String(current(minute)).replace('.', ',')};230;ja`,
    );
    const saved = [
      '\ufeffDatum;Uhrzeit;Circuit;Strom (A);Spannung (V);Demand',
      ...rows.toReversed(),
    ];
    expect(await alarmsOf(clean)).toMatchObject([outage]);
    expect(await alarmsOf(saved, 'utf16le')).toEqual(await alarmsOf(clean));
  });

  it('takes empty cells as gaps, and a slow column as lasting until its next value', async () => {
    const log = (cells) => [
      'time,circuit,current,temperature',
      ...minutes(30, (minute, clock) => `2026-01-15T${clock}Z,pipe,${cells(minute)}`),
    ];
    const blind = await alarmsOf(log((minute) => `${minute < 5 ? 4.1 : ''},0.8`));
    expect(blind.map(({ kind }) => kind)).toEqual(['temperature-low']);
    const [alarm] = await alarmsOf(log((minute) => `0,${minute % 10 === 0 ? 0.8 : ''}`));
    expect(alarm.raisedAt).toBe('2026-01-15T08:01:00.000Z');
  });

  it('judges a floor whose circuits are logged at different moments', async () => {
    const rows = minutes(10, (_, clock) => [
      `2026-01-15T${clock}:00Z,main,0,2.5`,
      `2026-01-15T${clock}:20Z,reserve,6.1,2.5`,
    ]);
    const alarms = await alarmsOf(['time,circuit,current,temperature', ...rows.flat()]);
    expect(alarms.map(({ kind }) => kind)).toEqual(['circuit-failed', 'reserve-active']);
  });

  it.each([
    [['time,circuit,current', '2026-01-15 08:00,pipr,4'], /log.csv:2: B2.*pipe/],
    [['time,circuit,current', '2026-01-15 08:00,pipe,four'], /C2.*not a number/],
    [['time,circuit,current', ',pipe,4'], /A2.*empty/],
    [['time,circuit,colour', '2026-01-15 08:00,pipe,red'], /no column holds a reading/],
    [['time,circuit,current'], /no rows/],
  ])('names the mistake in %j', async (lines, message) => {
    await expect(alarmsOf(lines)).rejects.toThrow(message);
  });

  it('exits with 1 on alarms and 0 without', async () => {
    const folder = tempFolder();
    writeFileSync(join(folder, 'site.yaml'), siteYaml(exampleSiteData()));
    writeFileSync(join(folder, 'bad.csv'), clean.join('\n'));
    writeFileSync(join(folder, 'good.csv'), clean.slice(0, 10).join('\n'));
    const bad = await runCli(['replay', 'bad.csv', '--json'], { cwd: folder });
    const good = await runCli(['replay', 'good.csv'], { cwd: folder });
    expect([bad.code, good.code]).toEqual([1, 0]);
    expect(JSON.parse(bad.stdout).alarms).toMatchObject([outage]);
    expect(JSON.parse(bad.stdout).judgedShare).toBe(1);
    expect(good.stdout).toMatch(
      /9 rows of 1 circuit.*no alarm in the 100 % of the time that could/,
    );
  });
});
