import { describe, expect, it } from 'vitest';
import { inspectionDue } from '../../src/maintenance/due.js';
import { judge, labelResistanceOhm } from '../../src/maintenance/judge.js';
import { lastOccurrence, reminder } from '../../src/maintenance/schedule.js';
import { standingFindings } from '../../src/maintenance/standing.js';
import { inspection, site, siteWith } from './fixtures.js';

const pipe = site.circuits.get('pipe');
const verdict = (fields, circuit = pipe) => judge(inspection(fields), circuit).verdict;
const pipeWith = (keys) =>
  siteWith((data) => Object.assign(data.circuits.pipe, keys)).circuits.get('pipe');

describe('insulation resistance', () => {
  it.each([
    [20, 'pass'],
    [19.9, 'fail'],
    [0, 'fail'],
    ['>2000', 'pass'],
    ['>10', 'inconclusive'],
    ['<1', 'fail'],
    ['<50', 'inconclusive'],
    ['500 kΩ', 'fail'],
    ['OL', 'pass'],
  ])('judges %s against 20 MΩ as %s', (insulationResistance, expected) => {
    expect(verdict({ insulationResistance })).toBe(expected);
  });

  it("uses the circuit's own limit, which an unknown tester's OL does not prove", () => {
    const strict = pipeWith({ insulationLimit: '1 GΩ' });
    expect(verdict({ insulationResistance: 950 }, strict)).toBe('fail');
    expect(verdict({ insulationResistance: 'OL' }, strict)).toBe('inconclusive');
  });

  it('judges the measured value, whatever the temperature', () => {
    expect(verdict({ insulationResistance: 15, temperature: 50 })).toBe('fail');
    expect(verdict({ insulationResistance: 25, temperature: -10 })).toBe('pass');
  });

  it('does not pass a test below 500 V', () => {
    expect(verdict({ testVoltage: 250 })).toBe('inconclusive');
    expect(verdict({ testVoltage: 250, insulationResistance: 5 })).toBe('fail');
  });

  it('names each mistake in a record', () => {
    const bad = { date: '2025-02-30', insulationResistance: -1, temperature: 900, colour: 'red' };
    expect(() => inspection(bad)).toThrow(
      /date: must be a date .*\ninsulationResistance: must be from 0 .*\ntemperature: must be .*150.*\ncolour: unknown key/,
    );
    expect(() => inspection({ circuit: 'pipes' })).toThrow(/Did you mean "pipe"/);
    expect(() => inspection({ date: '2125-10-14' })).toThrow(/in the future/);
  });

  it("takes the date of a time in the site's zone", () => {
    expect(inspection({ date: '2025-10-13T22:30:00Z' }).date).toBe('2025-10-14');
  });
});

describe('cable resistance', () => {
  it('follows from the label: 935 W at 230 V is 56.6 Ω', () => {
    expect(labelResistanceOhm(pipe)).toBeCloseTo(56.58, 2);
  });

  const labelled = pipeWith({ maintenance: { labelResistance: 100 } });
  it.each([
    [94.9, 'fail'],
    [95, 'pass'],
    [110, 'pass'],
    [110.1, 'fail'],
  ])('judges %s Ω against 100 Ω as %s', (resistance, expected) => {
    expect(verdict({ resistance }, labelled)).toBe(expected);
  });

  it('does not pass three cables of which one or two are open', () => {
    const three = pipeWith({ cable: { type: 'ECflex 18T', length: 52, count: 3 } });
    const verdicts = [18.9, 28.3, 56.6].map((resistance) => verdict({ resistance }, three));
    expect(verdicts).toEqual(['pass', 'fail', 'inconclusive']);
  });

  it('is not judged on self-limiting cable', () => {
    const limiting = pipeWith({ cable: { type: 'ECpipeguard 10', length: 52 } });
    expect(verdict({ resistance: 400 }, limiting)).toBe('pass');
  });
});

describe('the current', () => {
  // 935 W at 230 V is 4.07 A, and at 207 V 3.66 A.
  it.each([
    [{ current: 0, voltage: 230 }, 'fail'],
    [{ current: 2, voltage: 230 }, 'fail'],
    [{ current: 8, voltage: 230 }, 'fail'],
    [{ current: 4.1 }, 'pass'],
    [{ current: 3.3, voltage: 207 }, 'pass'],
    [{ current: 0 }, 'inconclusive'],
    [{ current: 0, voltage: 0 }, 'inconclusive'],
  ])('judges %j as %s', (fields, expected) => expect(verdict(fields)).toBe(expected));

  it('fails a self-limiting cable only if it is dead, as a warm one draws little', () => {
    const limiting = pipeWith({ cable: { type: 'ECpipeguard 10', length: 52 } });
    const verdicts = [0, 0.6, 2.3, 7].map((current) =>
      verdict({ current, voltage: 230 }, limiting),
    );
    expect(verdicts).toEqual(['fail', 'inconclusive', 'pass', 'pass']);
  });
});

describe('a failure', () => {
  const failures = (...all) =>
    standingFindings(all.map(inspection), pipe)
      .filter((finding) => finding.verdict === 'fail')
      .map(({ check }) => check);
  const low = { insulationResistance: 5 };

  it('stands until that same check passes on a later day', () => {
    const rcd = { checks: { rcd: false } };
    expect(failures(rcd, { date: '2025-11-01' })).toEqual(['rcd']);
    expect(failures(rcd, { date: '2025-11-01', checks: { rcd: true } })).toEqual([]);
    expect(failures(low, { date: '2025-11-01', testVoltage: 100 })).toHaveLength(1);
  });

  it('is not undone by an older record, or by another core on the same day', () => {
    expect(failures(low, { date: '2024-10-14' })).toEqual(['insulationResistance']);
    expect(failures(low, {})).toEqual(['insulationResistance']);
    const cores = [false, true].map((continuity) => ({ checks: { continuity } }));
    expect(failures(...cores)).toEqual(['continuity']);
  });

  it('is undone by a repair on the same day', () => {
    expect(failures({ stage: 'after-repair' }, low)).toEqual([]);
  });
});

describe('the next inspection', () => {
  const due = (date, today, { circuit = pipe, stage, within = site } = {}) => {
    const { status, dueDate } = inspectionDue(
      within,
      circuit,
      [inspection({ date, stage })],
      today,
    );
    return `${status} ${dueDate}`;
  };

  it('is due after a year, with two months of notice', () => {
    expect(due('2025-10-14', '2026-08-01')).toBe('up-to-date 2026-10-14');
    expect(due('2025-10-14', '2026-09-15')).toBe('due-soon 2026-10-14');
    expect(due('2025-10-14', '2026-10-15')).toBe('overdue 2026-10-14');
  });

  it('is due before the season, also after an inspection in winter', () => {
    expect(due('2026-02-10', '2026-11-02')).toBe('overdue 2026-11-01');
    const within = siteWith((data) => (data.maintenance = { seasonStart: '1 May' }));
    expect(due('2025-10-14', '2026-01-01', { within })).toBe('up-to-date 2026-05-01');
  });

  it('is due twice a year on hot water, or as the circuit says', () => {
    const hot = { ...pipe, design: { ...pipe.design, application: 'hot-water' } };
    expect(due('2025-08-31', '2025-10-01', { circuit: hot })).toBe('up-to-date 2026-02-28');
    const circuit = pipeWith({ maintenance: { interval: '2 years' } });
    expect(due('2025-10-14', '2026-12-01', { circuit })).toBe('up-to-date 2027-10-14');
  });

  it('is not put off by a test on the drum', () => {
    const stage = 'before-installation';
    expect(due('2025-10-14', '2025-10-15', { stage })).toBe('never-inspected null');
  });
});

describe('schedules', () => {
  it('send the pre-season report on 15 September, or up to 30 days late', () => {
    const [report] = site.maintenance.reports;
    const days = ['2026-09-14', '2026-09-15', '2026-10-15', '2026-10-16'];
    const dates = days.map((today) => lastOccurrence(report, today)?.date);
    expect(dates).toEqual([undefined, '2026-09-15', '2026-09-15', undefined]);
  });

  it('cover the month or the week that has ended', () => {
    expect(lastOccurrence({ every: 'month', date: '01-01' }, '2026-03-02')).toMatchObject({
      from: '2026-02-01',
      to: '2026-02-28',
    });
    expect(lastOccurrence({ every: 'week', date: '01-01' }, '2026-03-08')).toMatchObject({
      from: '2026-02-23',
      to: '2026-03-01',
    });
  });

  it('remind monthly, or after a week when there is news', () => {
    const soon = [{ circuit: 'a', name: 'A', status: 'due-soon', dueDate: '2026-10-14' }];
    const late = [{ ...soon[0], status: 'overdue' }];
    const { reminded, text } = reminder('Depot', soon, undefined, '2026-10-10');
    expect(text).toContain('A: due by 2026-10-14');
    expect(reminder('Depot', soon, reminded, '2026-11-08')).toBeUndefined();
    expect(reminder('Depot', soon, reminded, '2026-11-09')).toBeDefined();
    expect(reminder('Depot', late, reminded, '2026-10-16')).toBeUndefined();
    expect(reminder('Depot', late, reminded, '2026-10-17').text).toContain('was due by');
  });

  it('are checked in the site file', () => {
    const maintenance = {
      seasonStart: '29 February',
      reports: [{ report: 'energy', channels: ['post'] }],
    };
    expect(() => siteWith((data) => (data.maintenance = maintenance))).toThrow(
      /seasonStart: must be a day[^]*unknown channel "post"/,
    );
  });
});
