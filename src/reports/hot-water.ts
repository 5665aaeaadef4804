// The hot-water record. A sensor speaks for its own spot, so it tells of holds and no more.
import type { DisinfectionResult } from '../control/model.js';
import { GROWTH_RANGE_C } from '../design/legionella.js';
import type { HotWaterWeek, SetBackView } from '../diagnosis/model.js';
import { localDate, localTime } from '../maintenance/calendar.js';
import { hoursOf, type TemperatureRecord } from '../maintenance/hot-water.js';
import type { Circuit, Site } from '../site/model.js';
import { formatDuration, SECOND_MS } from '../time/durations.js';
import { formatQuantity } from '../units/format.js';
import { plural } from '../units/plural.js';
import { temperatureChart } from './charts.js';
import {
  documentOf,
  table,
  type Block,
  type ReportContent,
  type ReportScope,
  type TableCell,
} from './document.js';
import { amount, NONE, rounded } from './wording.js';

const MOST_GAPS_LISTED = 100;
const CAUTION =
  'Each sensor speaks for its own spot on the pipe. A hold reached there says nothing about the outlets, and time without data never counts towards a hold.';
const WHOLE_WEEKS =
  'A row covers its whole week, also where that reaches beyond the period. Only holds within the period are counted.';

/** The lists are oldest first. */
export interface HotWaterRecord {
  circuit: Circuit;
  temperatures: TemperatureRecord;
  weeks: HotWaterWeek[];
  attempts: DisinfectionResult[];
  /** As it is known today. */
  setBack?: SetBackView | null;
}

type Hold = 'reached' | 'missed' | 'outside' | undefined;

/** A hold counts when it is reached, and a miss when its week ends, so each is in one period only. */
function holdOf({ disinfection, end }: HotWaterWeek, { fromMs, toMs }: ReportScope): Hold {
  if (!disinfection) return undefined;
  const { reachedAt } = disinfection;
  const timeMs = reachedAt === null ? Date.parse(end) - 1 : Date.parse(reachedAt);
  if (timeMs < fromMs || timeMs >= toMs) return 'outside';
  return reachedAt === null ? 'missed' : 'reached';
}

function countHolds(records: readonly HotWaterRecord[], scope: ReportScope, hold: Hold): number {
  return records.flatMap(({ weeks }) => weeks).filter((week) => holdOf(week, scope) === hold)
    .length;
}

function degrees(celsius: number | null | undefined, { units }: Site): string {
  return celsius === null || celsius === undefined ? NONE : formatQuantity(celsius, '°C', units);
}

function heldWords(held: number, hold: number): string {
  return `${formatDuration(held * SECOND_MS)} (${formatDuration(hold * SECOND_MS)} needed)`;
}

function holdCell(week: HotWaterWeek, scope: ReportScope): TableCell {
  const { site } = scope;
  if (!week.disinfection) return 'None set';
  const { reachedAt, held, hold, target } = week.disinfection;
  const note = `Held ${degrees(target, site)} for ${heldWords(held, hold)}`;
  const time = reachedAt && localTime(Date.parse(reachedAt), site.timezone);
  if (holdOf(week, scope) === 'outside') {
    return time ? { text: 'Outside this period', note: `Reached ${time}` } : 'Not yet';
  }
  return time
    ? { text: `Reached at this sensor, ${time}`, note }
    : { text: 'Missed', strong: true, note };
}

function weekBlocks({ weeks }: HotWaterRecord, scope: ReportScope): Block[] {
  const { site } = scope;
  if (weeks.length === 0) return [];
  const rows = weeks.map((week) => [
    localDate(Date.parse(week.start), site.timezone),
    ...[week.minTemperature, week.meanTemperature, week.maxTemperature].map((each) =>
      degrees(each, site),
    ),
    `${amount(week.growthHours, 1)} h`,
    `${amount(week.observedHours)} h`,
    holdCell(week, scope),
  ]);
  const columns: Parameters<typeof table>[0] = [
    ['Week from', 11],
    ['Lowest', 9, 'right'],
    ['Mean', 9, 'right'],
    ['Highest', 9, 'right'],
    [`${degrees(GROWTH_RANGE_C.min, site)} to ${degrees(GROWTH_RANGE_C.max, site)}`, 14, 'right'],
    ['With data', 10, 'right'],
    ['Hold', 38],
  ];
  const isCut = weeks.some(
    ({ start, end }) => Date.parse(start) < scope.fromMs || Date.parse(end) > scope.toMs,
  );
  const whole: Block[] = isCut ? [{ type: 'note', text: WHOLE_WEEKS }] : [];
  return [{ type: 'heading', text: 'By week' }, table(columns, rows), ...whole];
}

function attemptBlocks({ attempts }: HotWaterRecord, site: Site): Block[] {
  if (attempts.length === 0) return [];
  const rows = attempts.map(({ startedAt, target, peak, held, hold, outcome }) => [
    localTime(Date.parse(startedAt), site.timezone),
    degrees(target, site),
    degrees(peak, site),
    heldWords(held, hold),
    outcome === 'reached' ? 'Hold reached at this sensor' : { text: 'Hold missed', strong: true },
  ]);
  const columns: Parameters<typeof table>[0] = [
    ['Started', 20],
    ['Target', 11, 'right'],
    ['Peak', 11, 'right'],
    ['Held', 24, 'right'],
    ['Result', 34],
  ];
  return [{ type: 'heading', text: 'Heat-ups run by Heatwarden' }, table(columns, rows)];
}

function gapBlocks({ temperatures: { gaps } }: HotWaterRecord, { timezone }: Site): Block[] {
  const heading: Block = { type: 'heading', text: 'Data gaps' };
  if (gaps.length === 0) return [heading, { type: 'text', text: 'None of 5 minutes or more.' }];
  const rows = gaps
    .slice(0, MOST_GAPS_LISTED)
    .map(({ fromMs, toMs }) => [
      localTime(fromMs, timezone),
      localTime(toMs, timezone),
      formatDuration(toMs - fromMs),
    ]);
  const more = gaps.slice(MOST_GAPS_LISTED);
  if (more.length > 0) rows.push([`and ${more.length} more`, '', `${amount(hoursOf(more))} h`]);
  const columns: Parameters<typeof table>[0] = [
    ['From', 1],
    ['To', 1],
    ['Length', 3],
  ];
  return [heading, table(columns, rows)];
}

function setBackBlocks({ setBack }: HotWaterRecord): Block[] {
  if (!setBack) return [];
  const { source, from, to } = setBack;
  const known = source === 'declared' ? 'The site file lets' : 'Another controller seems to let';
  const text = `${known} this pipe cool each day from ${from} to ${to}. That raises no alarm, and its hours count in this record.`;
  return [{ type: 'text', text }];
}

function circuitBlocks(record: HotWaterRecord, scope: ReportScope): Block[] {
  const { site } = scope;
  const { circuit, temperatures } = record;
  const unmeasured: Block[] = circuit.points.temperature
    ? []
    : [{ type: 'text', text: 'This circuit has no temperature point, so nothing is recorded.' }];
  return [
    { type: 'section', text: circuit.name, newPage: true },
    { type: 'note', text: [circuit.id, circuit.location].filter(Boolean).join(' · ') },
    ...unmeasured,
    ...setBackBlocks(record),
    ...temperatureChart(temperatures.days, circuit.design.setpointC, site.units),
    ...weekBlocks(record, scope),
    ...attemptBlocks(record, site),
    ...gapBlocks(record, site),
  ];
}

function overview(records: readonly HotWaterRecord[], scope: ReportScope): Block {
  const rows = records.map((record) => {
    const { overall, gaps } = record.temperatures;
    const hasHolds = record.weeks.some(({ disinfection }) => disinfection);
    const holds = (hold: Hold): string =>
      hasHolds ? String(countHolds([record], scope, hold)) : NONE;
    return [
      record.circuit.name,
      ...[overall?.min, overall?.mean, overall?.max].map((each) => degrees(each, scope.site)),
      holds('reached'),
      holds('missed'),
      `${amount(hoursOf(gaps), 1)} h`,
    ];
  });
  return table(
    [
      ['Circuit', 32],
      ['Lowest', 9, 'right'],
      ['Mean', 9, 'right'],
      ['Highest', 9, 'right'],
      ['Holds reached', 14, 'right'],
      ['Holds missed', 14, 'right'],
      ['Without data', 13, 'right'],
    ],
    rows,
  );
}

/** One row a day. A week's missed hold stands on its last day. */
function csvRows(records: readonly HotWaterRecord[], scope: ReportScope): ReportContent['rows'] {
  const dateOf = (time: string, offsetMs = 0): string =>
    localDate(Date.parse(time) + offsetMs, scope.site.timezone);
  const header = ['Circuit', 'Name', 'Date', 'Lowest (°C)', 'Mean (°C)', 'Highest (°C)'];
  const rows = records.flatMap(({ circuit, temperatures, weeks, attempts }) => {
    const heatUps = new Map(attempts.map(({ time, outcome }) => [dateOf(time), outcome]));
    const holds = new Map(weeks.length === 0 ? heatUps : []);
    for (const week of weeks) {
      const reachedAt = week.disinfection?.reachedAt;
      if (reachedAt) holds.set(dateOf(reachedAt), 'reached');
      else if (holdOf(week, scope) === 'missed') holds.set(dateOf(week.end, -1), 'missed');
    }
    return temperatures.days.map(({ date, temperature, gapHours }) => [
      circuit.id,
      circuit.name,
      date,
      ...[temperature?.min, temperature?.mean, temperature?.max].map((each) => rounded(each, 1)),
      rounded(gapHours, 2),
      holds.get(date),
      heatUps.get(date),
    ]);
  });
  return [[...header, 'Without data (h)', 'Hold at this sensor', 'Heat-up'], ...rows];
}

function summaryOf(records: readonly HotWaterRecord[], scope: ReportScope): string {
  if (records.length === 0) return 'There is no hot-water circuit to report on.';
  const [reached, missed] = [
    countHolds(records, scope, 'reached'),
    countHolds(records, scope, 'missed'),
  ];
  const gaps = records.flatMap(({ temperatures }) => temperatures.gaps);
  const holds =
    reached + missed > 0
      ? `${plural(reached, 'weekly hold')} reached and ${missed} missed`
      : 'no weekly hold on record';
  const where = scope.chosen ? `, for ${scope.chosen}` : '';
  return `From ${scope.from} to ${scope.to}${where}: ${holds}, and ${plural(gaps.length, 'data gap')}.`;
}

export function hotWaterReport(
  scope: ReportScope,
  records: readonly HotWaterRecord[],
): ReportContent {
  const summary = summaryOf(records, scope);
  const blocks: Block[] = [{ type: 'answer', text: summary }];
  if (records.length > 0) {
    const signature = ['Reviewed by', 'Date', 'Signature'];
    blocks.push(
      overview(records, scope),
      { type: 'note', text: CAUTION },
      { type: 'form', title: 'Review', boxes: [], blanks: [], signature },
      ...records.flatMap((record) => circuitBlocks(record, scope)),
    );
  }
  const document = documentOf(scope, 'Hot-water record', blocks);
  return { document, rows: csvRows(records, scope), summary };
}
