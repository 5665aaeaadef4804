// Exports as loggers and building systems write them. The site is in Berlin's zone.
import { describe, expect, it } from 'vitest';
import { readLog } from '../../src/diagnosis/replay-log.js';
import { replay } from '../../src/diagnosis/replay.js';
import { exampleSiteData, siteFrom } from '../support/site.js';

const data = exampleSiteData();
data.site.timezone = 'Europe/Berlin';
const site = siteFrom(data);

const read = (text, options = {}) =>
  readLog(Buffer.from(text), 'log.csv', site, { circuit: 'pipe', ...options });
const times = async (...args) =>
  (await read(...args)).rows.map(({ timeMs }) => new Date(timeMs).toISOString().slice(0, 16));
const values = async (role, ...args) =>
  (await read(...args)).rows.map(({ readings }) => readings[role]?.value);

describe('the time of a row', () => {
  it.each([
    '15-Jan-26 9:10:00 AM CET',
    '1/15/2026 3:10 a.m. EST',
    '2026-01-15 09:10:00 +0100 CET',
    '2026-01-15T09:10:00+01:00[Europe/Berlin]',
    '2026-01-15 08:10 Europe/London',
    '2026-01-15 10:10 GMT+2',
    '2026-01-15_09:10',
    'Thu Jan 15 08:10:00 UTC 2026',
    '09:10 15.01.2026',
    '15.01.2026 09.10.00',
    '20260115T081000Z',
    '20260115091000',
    '1768464600',
    '1768464600000',
    '1768464600000000',
    '1768464600000000000',
  ])('is read from %s', async (cell) => {
    expect(await times(`Time;Temp\n${cell};5`)).toEqual(['2026-01-15T08:10']);
  });

  it.each([
    'Date-Time (UTC+00:00);Temp\n2026-07-15 08:10;5',
    'Date Time, GMT+01:00;Temp\n2026-07-15 09:10;5',
    'Date Time GMT -0500;Temp\n2026-07-15 03:10;5',
    'Time (+05:30);Temp\n2026-07-15 13:40;5',
    'Time (-5);Temp\n2026-07-15 03:10;5',
    'Time (-10);;Temp\n2026-07-14 10:10;PM;5',
    'UTC time;Temp\n2026-07-15 08:10;5',
    'timestamp_utc;Temp\n2026-07-15 08:10;5',
    'Time (CET);Temp\n2026-07-15 09:10;5',
    'Time (CET/CEST);Temp\n2026-07-15 10:10;5',
    'Time [America/New_York];Temp\n2026-07-15 04:10;5',
    'Date;Time (UTC);Temp\n2026-07-15;08:10;5',
    'Time;Temp\nUTC;°C\n2026-07-15 08:10;5',
    'Time zone:;UTC-03:00\n\nTime;Temp\n2026-07-15 05:10;5',
    'Time zone: (UTC+01:00) Amsterdam, Berlin\nTime;Temp\n2026-07-15 10:10;5',
    'Exported 2026-07-16 06:00 UTC\nTime;Temp\n2026-07-15 10:10;5',
    'Time;Temp;UTC offset\n2026-07-15 09:10;5;1',
    'Time;;Temp\n2026-07-15 04:10;EDT;5',
    'Timestamp;Time;Temp\n2026-07-15T08:10Z;10:10;5',
  ])('has its zone honoured in %j', async (text) => {
    expect(await times(text)).toEqual(['2026-07-15T08:10']);
  });

  it.each([
    ['Time;Temp\n2026-01-15 08:10 CST;5', 'A2: Time: the time zone "CST" is not clear'],
    ['Time (SAST);Temp\n2026-01-15 08:10;5', 'the time zone in "Time (SAST)" is not clear'],
    ['Time zone: Romance\nTime;Temp\n2026-01-15 08:10;5', '"Time zone: Romance" is not clear'],
    ['Time;Offset;Temp\n2026-01-15 08:10;60;5', 'B2: Offset: the time zone "60" is not clear'],
  ])('is refused in %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it('takes its zone from the option, and notes a clock that keeps winter time', async () => {
    const text = 'Time;Temp\n2026-03-29 02:30;5\n2026-03-29 03:30;5';
    expect((await read(text)).notes[0]).toMatch(/Row 2 has a time that .* skip.*--timezone/);
    expect(await times(text, { timezone: 'UTC+1' })).toEqual([
      '2026-03-29T01:30',
      '2026-03-29T02:30',
    ]);
    await expect(read(text, { timezone: 'Mars' })).rejects.toThrow(
      '--timezone: "Mars" is no time zone',
    );
  });

  it('may have its year first', async () => {
    const text = 'Date,Time,Temp\n26.01.14,23:45:00,5\n26.01.15,00:00:00,5';
    const right = ['2026-01-14T22:45', '2026-01-14T23:00'];
    expect(await times(text, { dateOrder: 'ymd' })).toEqual(right);
    expect(await times(text.replace('Date', 'Date YY.MM.DD'))).toEqual(right);
    expect((await read(text)).notes[0]).toMatch(/jumps by 364 days at row 3.*--date-order/);
  });
});

describe('the hour that autumn repeats', () => {
  const clocks = ['01:40', '02:00', '02:20', '02:40', '02:00', '02:20', '02:40', '03:00'];
  const rows = clocks.flatMap((clock, step) =>
    ['pipe', 'main'].map((circuit) => `2025-10-26 ${clock},${circuit},${step}`),
  );
  const log = (lines) => read(['time,circuit,temp', ...lines].join('\n'), { circuit: undefined });
  const by = (part) =>
    rows.toSorted((a, b) => a.split(',')[part].localeCompare(b.split(',')[part]));

  it.each([
    ['as logged', rows],
    ['newest first', rows.toReversed()],
    ['by circuit', by(1)],
    ['sorted by the clock', by(0)],
  ])('is told apart in rows %s', async (_, lines) => {
    for (const { timeMs, readings } of (await log(lines)).rows) {
      expect(timeMs).toBe(Date.parse('2025-10-25T23:40Z') + readings.temperature.value * 1_200_000);
    }
  });

  it('is refused where the rows are shuffled', async () => {
    const shuffled = [4, 0, 12, 2, 14, 10, 8, 6].map((at) => rows[at]);
    await expect(log(shuffled)).rejects.toThrow('the clocks show this time twice');
  });
});

describe('a status', () => {
  const log = (titles, ...cells) =>
    [`Time;${titles}`, ...cells.map((row, at) => `2026-01-15 08:0${at};${row}`)].join('\n');

  it.each([
    log('Status;Temp', '{ok};5', '{down};0', '{alarm,unackedAlarm};6'),
    log('Trend Flags;Status;Temp', '{start};{ok};5', '{};{alarm,stale};0', '{};{ok};6'),
    log('Temp;Quality', '5;Good', 'junk;BadCommunicationError', '6;192'),
    log('Temp;Q', '5;no fault', '0;Bad', '6;Good'),
    log('Temp;Valid', '5;true', '0;false', '6;true'),
    log('Temp;Fault', '5;0', '0;1', '6;0'),
    log('Temp;', '5;OK', '0;offline', '6;OK'),
    log('Temp', '5 °C {ok}', '0 °C {fault}', '6 °C {ok}'),
    log('Temp', '5', 'unavailable', '6'),
    log('Temp', '5', '#N/A', '6'),
  ])('marks a gap in %j', async (text) => {
    expect(await values('temperature', text)).toEqual([5, null, 6]);
  });

  it.each([
    log('Temp;Status;Current;Status', '5;ok;4;down'),
    log('Status;Temp;Status;Current', 'ok;5;down;4'),
    log('Temp;Current;Current quality', '5;4;bad'),
  ])('goes to its own column in %j', async (text) => {
    const [{ readings }] = (await read(text)).rows;
    expect([readings.temperature.value, readings.current.value]).toEqual([5, null]);
  });

  it('is asked about if it is not known', async () => {
    const text = log('Temp;Status', '5;0', '0;2', '6;64');
    await expect(read(text)).rejects.toThrow(/C2: .*the status "0" is good.*--good-status/);
    expect(await values('temperature', text, { goodStatus: '0,64' })).toEqual([5, null, 6]);
  });
});

describe('a log', () => {
  it.each([
    '"Plot Title: 7"\n"#","Date Time, GMT+01:00","Temp, °F (logger 7)"\n1,01/15/26 09:00:00 AM,41',
    ',Temperature\n,Analog\nDD.MM.YYYY hh:mm:ss,[°F]\n15.01.2026 09:00:00,41',
    'TOA5,Yard\nTIMESTAMP,RECORD,Temp\nTS,RN,Deg F\n,,Avg\n2026-01-15 09:00:00,0,41',
    'Time,Temp\n2026-01-15 09:00,5\nMax,5\nEnd of file',
    'Time,Circuit,Temp\n2026-01-15 09:00,Channel 1,5',
    'Time,Circuit,Temp\n2026-01-15 09:00,pipe,5\n2026-01-15 09:00,main,hot\n2026-01-15 09:00,x,1',
  ])('is read as it comes: %j', async (text) => {
    expect(await times(text)).toEqual(['2026-01-15T08:00']);
    expect(await values('temperature', text)).toEqual([5]);
  });

  it('may have a row for each value', async () => {
    const text = `entity_id,state,unit,last_changed
      sensor.yard,41,°F,2026-01-15T08:00:00Z
      Current,4100,mA,2026-01-15T08:01:00Z
      sensor.lobby,70,°F,2026-01-15T08:02:00Z`;
    const { rows, notes } = await read(text, { point: ['temperature=sensor.yard'] });
    expect(rows).toMatchObject([
      { readings: { temperature: { value: 5 } } },
      { readings: { current: { value: 4.1 } } },
    ]);
    expect(notes).toEqual(['These points were not read: "sensor.lobby".']);
    await expect(read(text, { column: ['temperature=state'] })).rejects.toThrow(
      /one column holds several readings.*--point ROLE=NAME/,
    );
  });

  it.each([
    [
      undefined,
      'Time,Temp\n2026-01-15 09:00,5',
      /"circuit" is missing.*--circuit ID with one of: pipe/,
    ],
    ['pipr', 'Time,Temp\n2026-01-15 09:00,5', /--circuit: unknown circuit "pipr". Did you mean/],
    ['pipe', 'Time,Circuit,Temp\n2026-01-15 09:00,main,5', /no rows of the circuit "pipe"/],
    ['pipe', 'Time,Value\n2026-01-15 09:00,5', /header has "Time", "Value".*--column ROLE=HEADER/],
  ])('with the circuit %s is refused in %j', async (circuit, text, message) => {
    await expect(read(text, { circuit })).rejects.toThrow(message);
  });
});

describe('the time that could be judged', () => {
  const run = async (titles, lines, options = {}) => {
    const text = [`time,${titles}`, ...lines.map((line) => `2026-01-15 ${line}`)].join('\n');
    return replay(site, (await read(text, { timezone: 'UTC' })).rows, options);
  };
  const changes = ['08:00,4.1,1', '08:01,4.1,', '08:02,0,', '09:39,4.1,', '09:40,4.1,1'];

  it('is all of a log without gaps', async () => {
    const result = await run('temp', ['08:00,5', '08:15,5', '08:31,5']);
    expect(result).toMatchObject({ judgedShare: 1, circuits: [{ longestGap: null }] });
  });

  it('leaves out gaps, and names the longest', async () => {
    const result = await run('temp', ['08:00,5', '08:15,unknown', '08:30,', '08:45,5', '09:00,5']);
    const longestGap = { from: '2026-01-15T08:15:00.000Z', to: '2026-01-15T08:45:00.000Z' };
    expect(result).toMatchObject({
      judgedShare: 0.5,
      circuits: [{ judgedShare: 0.5, longestGap }],
    });
  });

  it('is at most an hour for a row, and nothing for readings that show no fault', async () => {
    expect((await run('temp', ['00:00,5', '10:00,5', '20:00,5'])).judgedShare).toBe(0.1);
    expect((await run('energy', ['08:00,5', '08:15,6'])).judgedShare).toBe(0);
  });

  it('is little of a log of changes, unless its values are taken to stand', async () => {
    expect(await run('current,demand', changes)).toMatchObject({ judgedShare: 0.04, alarms: [] });
    expect(await run('current,demand', changes, { onChange: true })).toMatchObject({
      judgedShare: 1,
      alarms: [
        {
          kind: 'circuit-failed',
          raisedAt: '2026-01-15T08:03:00.000Z',
          clearedAt: '2026-01-15T09:40:00.000Z',
        },
      ],
    });
  });

  it('ends a standing value at a gap', async () => {
    const lines = ['08:00,5', '09:00,unavailable', '12:00,5'];
    expect((await run('temp', lines, { onChange: true })).judgedShare).toBe(0.25);
  });
});
