// Finds a sustained fall or a sharp step in a series of logarithms. The rules are our own: no
// standard or manual gives figures. test/bench/drift.ts measures what they catch and raise.

/** `level` is the logarithm that is trended, and `raw` the one that was measured. */
export interface Level {
  day: number;
  level: number;
  raw: number;
}

/** Each fall is a factor: 3 means "to a third". */
export interface DriftRules {
  /** The fewest points in a sustained fall. */
  leastPoints: number;
  sustainedFall: number;
  stepFall: number;
  /** The points that a step must last, and after which its level is the new normal. */
  stepPoints: { least: number; most: number };
  /** The correction for temperature is rough, so the measured values must have fallen as well. */
  rawFall: number;
  /** The standard deviation of single levels, where it is large enough to feign a fall. */
  scatter?: number;
}

/** A straight line through `level` at `day`. Slopes are per day. */
export interface Fall {
  kind: 'sustained' | 'step';
  /** The index of the point from which it fell. */
  from: number;
  day: number;
  level: number;
  slope: number;
  steepestSlope: number;
  gentlestSlope: number;
}

export const MOST_POINTS = 40;
const BASELINE_POINTS = 5;
const LEAST_SHARE_FALLING = 0.8;
/** What must remain of a fall without its first point, and without its last. */
const REMAINING_FALL = Math.log(1.3);
/** Three points fall in line by chance far more often than four do. */
const THREE_POINT_MARGIN = Math.log(1.2);
/** The standard deviation of ±30 % scatter. A few points may look tidier, by luck. */
const LEAST_SCATTER = 0.18;
const Z_95_PERCENT = 1.96;
/** One-sided 0.3 %, because ten yearly readings are judged eight times, each over several runs. */
const Z_BEYOND_CHANCE = 2.75;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function pairSlopes(points: readonly Level[], key: 'level' | 'raw'): number[] {
  return points.flatMap((a, index) =>
    points.slice(index + 1).map((b) => (b[key] - a[key]) / (b.day - a.day)),
  );
}

/** By the Theil–Sen slope, the median over all pairs, which one wild reading cannot move. */
function fittedFall(points: readonly Level[], key: 'level' | 'raw' = 'level'): number {
  return median(pairSlopes(points, key)) * ((points[0]?.day ?? 0) - (points.at(-1)?.day ?? 0));
}

function isSustained(points: readonly Level[], rules: DriftRules): boolean {
  const needed = Math.log(rules.sustainedFall) + (points.length === 3 ? THREE_POINT_MARGIN : 0);
  const seen = (points[0]?.level ?? 0) - (points.at(-1)?.level ?? 0);
  // The slope ignores one outlier. If that is the latest reading, the fall may be over.
  if (seen < needed * 0.75) return false;
  const slopes = pairSlopes(points, 'level');
  return (
    slopes.filter((slope) => slope < 0).length >= LEAST_SHARE_FALLING * slopes.length &&
    fittedFall(points) >= needed &&
    fittedFall(points.slice(1)) >= REMAINING_FALL &&
    fittedFall(points.slice(0, -1)) >= REMAINING_FALL &&
    fittedFall(points, 'raw') >= Math.log(rules.rawFall)
  );
}

/**
 * Tests the slope of a line that is level until `from` and falls after it. Some run of a long
 * series starts at a lucky high, and the readings before it show that up. Those that lie a whole
 * step away are no scatter, but a slip of the pen or another state of the cable.
 */
function isBeyondChance(points: readonly Level[], from: number, rules: DriftRules): boolean {
  const start = points[from];
  if (rules.scatter === undefined || !start) return true;
  const fitted = points.filter(
    ({ level }, index) => index >= from || Math.abs(level - start.level) < Math.log(rules.stepFall),
  );
  const daysIn = ({ day }: Level): number => Math.max(0, day - start.day);
  const meanDays = sum(fitted.map(daysIn)) / fitted.length;
  const spread = Math.sqrt(sum(fitted.map((point) => (daysIn(point) - meanDays) ** 2)));
  const slope = sum(fitted.map((point) => (daysIn(point) - meanDays) * point.level)) / spread ** 2;
  return -slope >= (Z_BEYOND_CHANCE * rules.scatter) / spread;
}

function fitLine(points: readonly Level[], from: number): Fall {
  const slope = median(pairSlopes(points, 'level'));
  const day = sum(points.map((point) => point.day)) / points.length;
  const offsets = points.map((point) => point.level - slope * (point.day - day));
  const level = median(offsets);
  const variance = sum(offsets.map((offset) => (offset - level) ** 2)) / (points.length - 2);
  const spread = Math.sqrt(sum(points.map((point) => (point.day - day) ** 2)));
  const margin = (Z_95_PERCENT * Math.max(Math.sqrt(variance), LEAST_SCATTER)) / spread;
  const slopes = { slope, steepestSlope: slope - margin, gentlestSlope: slope + margin };
  return { kind: 'sustained', from, day, level, ...slopes };
}

/** The longest run of latest points that falls steadily. */
function findSustained(points: readonly Level[], rules: DriftRules): Fall | undefined {
  const first = Math.max(points.length - MOST_POINTS, 0);
  for (let from = first; from <= points.length - rules.leastPoints; from++) {
    const run = points.slice(from);
    if (isSustained(run, rules) && isBeyondChance(points, from, rules)) return fitLine(run, from);
  }
  return undefined;
}

/** Of two middle values the lower, so that one high outlier makes no baseline. */
function lowMedian(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)] ?? NaN;
}

function findStep(points: readonly Level[], rules: DriftRules): Fall | undefined {
  const { least, most } = rules.stepPoints;
  for (let at = Math.max(points.length - most, 2); at <= points.length - least; at++) {
    const before = points.slice(Math.max(at - BASELINE_POINTS, 0), at);
    const after = points.slice(at);
    const fall = (key: 'level' | 'raw'): number =>
      lowMedian(before.map((point) => point[key])) - Math.max(...after.map((point) => point[key]));
    const [from, to] = [before.at(-1), after.at(-1)];
    if (!from || !to) continue;
    if (fall('level') < Math.log(rules.stepFall) || fall('raw') < Math.log(rules.rawFall)) continue;
    const slope = -fall('level') / (to.day - from.day);
    // A step shows no rate: it may go on as it came, or stay where it is.
    const slopes = { slope, steepestSlope: slope, gentlestSlope: 0 };
    return { kind: 'step', from: at - 1, day: to.day, level: to.level, ...slopes };
  }
  return undefined;
}

/** `points` are in order, each on a day of its own. */
export function findFall(points: readonly Level[], rules: DriftRules): Fall | undefined {
  const step = findStep(points, rules);
  const at = (step?.from ?? 0) + 1;
  const sides = [points.slice(Math.max(at - BASELINE_POINTS, 0), at), points.slice(at)];
  const isFlat = (side: Level[]): boolean => side.length >= 2 && fittedFall(side) < REMAINING_FALL;
  // A line fits two flat stretches too, but would predict a fall that is not going on.
  return step && sides.every(isFlat) ? step : (findSustained(points, rules) ?? step);
}

/** The days between which the line reaches `level`. Infinity stands for never. */
export function crossingDays(fall: Fall, level: number): { earliest: number; latest: number } {
  const dayAt = (slope: number): number =>
    slope < 0 ? fall.day + (level - fall.level) / slope : Infinity;
  return { earliest: dayAt(fall.steepestSlope), latest: dayAt(fall.gentlestSlope) };
}
