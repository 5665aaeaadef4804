// Seeded trials of the drift rules: how often they raise an alarm on scatter alone, and how soon
// on a real fall. Each series is judged after every reading, as the service would judge it.
import { columns } from '../../src/cli/columns.js';
import { addDays, dayNumber } from '../../src/maintenance/calendar.js';
import { inspectionTrend } from '../../src/maintenance/inspection-trend.js';
import { findAtAnyScale } from '../../src/maintenance/monitor-trend.js';
import { atReferenceTemperature, isDrifting, toLevel } from '../../src/maintenance/trend.js';
import { Random } from '../../src/simulator/random.js';

const TRIALS = 5000;
const MONITOR_TRIALS = 40;
const YEARS = 10;
const START = '2020-10-14';
const START_MOHM = 2000;
const LIMIT_MOHM = 20;
const random = new Random(97);

const gaussian = () =>
  Math.sqrt(-2 * Math.log(1 - random.between(0, 1))) * Math.cos(random.between(0, 2 * Math.PI));

const scatters = {
  'within ±30 %': () => random.between(0.7, 1.3),
  'σ = 30 %': () => Math.exp(0.3 * gaussian()),
};

const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)} %`;
const times = (count, make) => Array.from({ length: count }, make);

/** The first alarm of a series of yearly inspections, with the number of readings it took. */
function firstAlarm(trueMohmIn, scatter) {
  const inspections = [];
  for (let year = 0; year < YEARS && trueMohmIn(year) >= LIMIT_MOHM; year++) {
    inspections.push({
      date: addDays(START, Math.round(year * 365.25)),
      stage: 'pre-season',
      insulationResistance: trueMohmIn(year) * scatter(),
      insulationBound: null,
      testVoltage: 2500,
      temperature: null,
    });
    const trend = inspectionTrend(inspections, LIMIT_MOHM);
    if (isDrifting(trend)) return { readings: year + 1, trend };
  }
  return { readings: Infinity };
}

function inspectionRow(name, trueMohmIn, scatter, crossingYears) {
  const alarms = times(TRIALS, () => firstAlarm(trueMohmIn, scatter));
  const by = (count) => percent(alarms.filter(({ readings }) => readings <= count).length, TRIALS);
  const ranges = alarms.flatMap(
    ({ trend }) => (trend?.status === 'falling' && trend.crossing) || [],
  );
  const crossingDay = dayNumber(START) + crossingYears * 365.25;
  const held = ranges.filter(
    ({ earliest, latest }) =>
      dayNumber(earliest) <= crossingDay && (latest === null || dayNumber(latest) >= crossingDay),
  );
  const coverage = crossingYears ? percent(held.length, ranges.length) : '';
  return [name, by(3), by(4), by(5), by(YEARS), coverage];
}

const falling = (share) => (year) => START_MOHM * (1 - share) ** year;
const yearsToLimit = (share) => Math.log(LIMIT_MOHM / START_MOHM) / Math.log(1 - share);

for (const [name, scatter] of Object.entries(scatters)) {
  const rows = [
    ['Alarm raised by reading', '3', '4', '5', String(YEARS), 'Range held the crossing'],
    inspectionRow('Steady', () => START_MOHM, scatter),
    ...[0.5, 0.3, 0.15].map((share) =>
      inspectionRow(
        `Falling ${share * 100} % a year`,
        falling(share),
        scatter,
        yearsToLimit(share),
      ),
    ),
    inspectionRow('To a fifth at reading 4', (year) => START_MOHM / (year < 3 ? 1 : 5), scatter),
  ];
  console.log(`Yearly inspections, scatter ${name}, ${TRIALS} circuits a row`);
  console.log(`${columns(rows).join('\n')}\n`);
}

/** A pipe at 5 to 25 °C through the year, whose cable halves for each 7 to 20 K, and not 10 K. */
function daysToMonitorAlarm(trueMohmOn, dayCount) {
  const halvingK = random.between(7, 20);
  const phase = random.between(0, 2 * Math.PI);
  const days = [];
  for (let day = 0; day < dayCount; day++) {
    const temperatureC = 15 + 10 * Math.sin(phase + (2 * Math.PI * day) / 365);
    const warmed = trueMohmOn(day) / 2 ** ((temperatureC - 20) / halvingK);
    const insulationMohm = warmed * scatters['within ±30 %']();
    days.push(toLevel(day, insulationMohm, atReferenceTemperature(insulationMohm, temperatureC)));
    if (findAtAnyScale(days)) return day;
  }
  return Infinity;
}

function monitorRow(name, trueMohmAfter, dayCount) {
  const STEADY_DAYS = 30;
  const trueMohmOn = (day) => (day < STEADY_DAYS ? START_MOHM : trueMohmAfter(day - STEADY_DAYS));
  const found = times(MONITOR_TRIALS, () => daysToMonitorAlarm(trueMohmOn, dayCount))
    .filter(Number.isFinite)
    .map((day) => day - STEADY_DAYS + 1)
    .sort((a, b) => a - b);
  const [median = '', worst = ''] = [found[Math.floor(found.length / 2)], found.at(-1)];
  return [name, percent(found.length, MONITOR_TRIALS), String(median), String(worst)];
}

const monitorRows = [
  ['', 'Alarm raised', 'Median days', 'Most days'],
  monitorRow('Steady for two years', () => START_MOHM, 730),
  monitorRow('Halving each month', (day) => START_MOHM / 2 ** (day / 30), 230),
  monitorRow('Halving each year', (day) => START_MOHM / 2 ** (day / 365), 1100),
  monitorRow('To a fifth at once', () => START_MOHM / 5, 60),
];
console.log(`A monitor's daily medians, scatter within ±30 %, ${MONITOR_TRIALS} circuits a row`);
console.log(columns(monitorRows).join('\n'));
