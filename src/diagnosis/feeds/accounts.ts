// Which of the circuits on one meter draw current. Every account of that which fits the meter's
// level and its last step is kept, at a cost for each coincidence and fault that it needs. A set of
// circuits is a bit mask over their order. All figures are assumptions.

/** One circuit, as its meter should see it. */
export interface Drawer {
  called: boolean | undefined;
  minA: number;
  valueA: number;
  maxA: number;
  /** The band by its paperwork. Until the load is learned, the other allows for that being wrong. */
  stated: readonly [minA: number, maxA: number];
  /** By what share its steady current may have moved since the reading before. */
  drift: number;
  hasInrush: boolean;
}

export interface Moment {
  totalA: number;
  drawers: readonly Drawer[];
  /** Under the first, nothing draws. Up to the second, nothing need draw. */
  offA: readonly [least: number, most: number];
  /** Whether a cable may be in its inrush. */
  isSurging: boolean;
  /** What these circuits have been seen to draw together, where that is known. */
  usual: (on: number) => { minA: number; clearlyAllA: number } | undefined;
}

/** `off-paper` is no fault: the paperwork may be out by that much. */
export type Misfit = 'low' | 'high' | 'off-paper';

export interface Account {
  on: number;
  /** Drew nothing when last called, and drew when last not called. */
  dead: number;
  welded: number;
  misfit: Misfit | undefined;
  /** Over that of the best account. */
  cost: number;
}

const COSTS = {
  /** A thermostat that we cannot see has switched. */
  unseenSwitch: 0.3,
  repair: 0.6,
  deadAtStart: 1,
  deadWhileRunning: 1.15,
  /** On top of that, if another circuit starts in the same moment and hides the step. */
  coincidence: 0.95,
  welded: 1.25,
  'off-paper': 1.6,
  oddStep: 1.7,
  low: 2.2,
  high: 2.4,
};
/** A circuit is shown as heating only if no account within this cost has it off. */
const POSSIBLE_COST = 1.05;
/** A fault is reported only if every account within this cost has one. */
const LIKELY_COST = 0.5;
const MOST_ACCOUNTS = 64;
/** More than this, and the circuits with no known call are taken as one load of any size. */
const MOST_UNCALLED = 6;
/** The bits of a small integer. Further circuits join that load too. */
export const MOST_FOLLOWED = 30;
const MOST_INRUSH = 8;
const METER_STEP_A = 0.06;

export function has(set: number, index: number): boolean {
  return index < MOST_FOLLOWED && (set & (1 << index)) !== 0;
}

export function setOf<T>(all: readonly T[], isIn: (one: T, index: number) => boolean): number {
  let set = 0;
  for (const [index, one] of all.entries()) {
    if (index < MOST_FOLLOWED && isIn(one, index)) set |= 1 << index;
  }
  return set;
}

export function sizeOf(set: number): number {
  let size = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) size += 1;
  return size;
}

export function sumOver<T>(all: readonly T[], set: number, amount: (one: T) => number): number {
  let sum = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) {
    const one = all[31 - Math.clz32(rest & -rest)];
    if (one !== undefined) sum += amount(one);
  }
  return sum;
}

export interface Calls {
  called: number;
  resting: number;
  /** Of unknown call, and followed one by one. */
  free: number;
  /** The most that the circuits which are not followed can draw. */
  pooledA: number;
}

const least = ({ minA }: Drawer): number => minA;
const likely = ({ valueA }: Drawer): number => valueA;
const most = ({ maxA }: Drawer): number => maxA;
const peak = ({ maxA, hasInrush }: Drawer): number => (hasInrush ? MOST_INRUSH * maxA : maxA);

export function callsOf(drawers: readonly Drawer[]): Calls {
  const called = setOf(drawers, (one) => one.called === true);
  const resting = setOf(drawers, (one) => one.called === false);
  const unknown = setOf(drawers, (one) => one.called === undefined);
  const free = sizeOf(unknown) <= MOST_UNCALLED ? unknown : 0;
  const pooled = drawers.filter((_, index) => !has(called | resting | free, index));
  return { called, resting, free, pooledA: pooled.reduce((sum, one) => sum + peak(one), 0) };
}

export function levelMisfit(on: number, now: Moment, calls: Calls): Misfit | undefined {
  const { totalA, drawers, offA, isSurging } = now;
  if (totalA < Math.max(sumOver(drawers, on, least), now.usual(on)?.minA ?? 0)) return 'low';
  if (calls.pooledA > 0) return undefined;
  if (totalA > Math.max(offA[1], sumOver(drawers, on, isSurging ? peak : most))) return 'high';
  const withCalled = on | calls.called;
  const allA = withCalled === on || isSurging ? undefined : now.usual(withCalled)?.clearlyAllA;
  if (totalA > (allA ?? Infinity)) return 'high';
  const isUnder = totalA < sumOver(drawers, on, ({ stated }) => stated[0]);
  const isOver = on !== 0 && !isSurging && totalA > sumOver(drawers, on, ({ stated }) => stated[1]);
  return isUnder || isOver ? 'off-paper' : undefined;
}

export function fits({ misfit }: Account): boolean {
  return misfit !== 'low' && misfit !== 'high';
}

/** Whether the change in the meter's reading is that of going from one set to the other. */
export function stepFits(was: number, on: number, before: Moment, now: Moment): boolean {
  const [started, stopped, running] = [on & ~was, was & ~on, on & was];
  const foreseenA =
    sumOver(now.drawers, running, likely) - sumOver(before.drawers, running, likely);
  const drift = Math.max(
    0,
    ...now.drawers.map((one, index) => (has(running, index) ? one.drift : 0)),
  );
  const slackA = METER_STEP_A + Math.abs(foreseenA) + drift * Math.min(before.totalA, now.totalA);
  const stepA = now.totalA - before.totalA - foreseenA;
  const mayFall = before.isSurging && setOf(now.drawers, (one) => one.hasInrush) & was;
  const leastA = sumOver(now.drawers, started, least) - sumOver(before.drawers, stopped, most);
  const mostA = sumOver(now.drawers, started, peak) - sumOver(before.drawers, stopped, least);
  return (Boolean(mayFall) || stepA >= leastA - slackA) && stepA <= mostA + slackA;
}

function subsetsOf(set: number): number[] {
  const subsets = [0];
  for (let subset = set; subset !== 0; subset = (subset - 1) & set) subsets.push(subset);
  return subsets;
}

/** What is asked for or was so last time, each with up to two circuits the other way. */
function setsToTry({ dead, welded }: Account, { called, resting, free }: Calls): Set<number> {
  const bits = Array.from({ length: MOST_FOLLOWED }, (_, index) => 1 << index);
  const flips = [0, ...bits.filter((bit) => bit & (called | resting))];
  const sets = new Set<number>();
  for (const base of new Set([called, (called & ~dead) | (resting & welded)])) {
    for (const others of subsetsOf(free)) {
      for (const one of flips) for (const two of flips) sets.add((base ^ (one | two)) | others);
    }
  }
  return sets;
}

function costOfChange(from: Account, on: number, calls: Calls, isFirst: boolean): number {
  const died = calls.called & ~on & ~from.dead;
  const mended = (from.dead & on) | (from.welded & calls.resting & ~on);
  return (
    (isFirst ? 0 : COSTS.unseenSwitch * sizeOf(calls.free & (from.on ^ on))) +
    COSTS.deadAtStart * sizeOf(died & ~from.on) +
    COSTS.deadWhileRunning * sizeOf(died & from.on) +
    ((died & from.on) !== 0 && (on & ~from.on) !== 0 ? COSTS.coincidence : 0) +
    COSTS.welded * sizeOf(calls.resting & on & ~from.welded) +
    // One visit, or the supply's return, mends several at once.
    (mended === 0 ? 0 : COSTS.repair)
  );
}

export function firstAccount(dead: number): Account {
  return { on: 0, dead, welded: 0, misfit: undefined, cost: 0 };
}

/** The accounts that are still possible, the best first. `before` is undefined after a gap. */
export function nextAccounts(
  accounts: readonly Account[],
  before: Moment | undefined,
  now: Moment,
): Account[] {
  const calls = callsOf(now.drawers);
  const hasStep = before && calls.pooledA === 0 && callsOf(before.drawers).pooledA === 0;
  const found = new Map<string, Account>();
  let bestCost = Infinity;
  for (const from of accounts) {
    for (const on of now.totalA <= now.offA[0] ? [0] : setsToTry(from, calls)) {
      const changed = from.cost + costOfChange(from, on, calls, !before);
      if (changed > bestCost + POSSIBLE_COST) continue;
      const misfit = levelMisfit(on, now, calls);
      // Current that none of them accounts for is one of them drawing too little.
      if (misfit && on === 0 && calls.free !== 0) continue;
      const isOdd = hasStep && !stepFits(from.on, on, before, now);
      const levelCost = misfit && misfit !== from.misfit ? COSTS[misfit] : 0;
      const cost = changed + Math.max(levelCost, isOdd ? COSTS.oddStep : 0);
      const dead = (from.dead | calls.called) & ~on;
      const welded = (from.welded | calls.resting) & on;
      const key = [on, dead, welded].join();
      if (cost < (found.get(key)?.cost ?? Infinity))
        found.set(key, { on, dead, welded, misfit, cost });
      bestCost = Math.min(bestCost, cost);
    }
  }
  return [...found.values()]
    .map((account) => ({ ...account, cost: account.cost - bestCost }))
    .filter(({ cost }) => cost <= POSSIBLE_COST)
    .sort((a, b) => a.cost - b.cost)
    .slice(0, MOST_ACCOUNTS);
}

export type Trouble = 'dead' | 'welded' | 'low' | 'high';

export interface Conclusion {
  on: number;
  off: number;
  likely: readonly Account[];
  /** A fault that is certain, on a circuit that is not. */
  doubt: { trouble: Trouble; suspects: number } | undefined;
}

export function conclude(accounts: readonly Account[], calls: Calls): Conclusion {
  const likely = accounts.filter(({ cost }) => cost <= LIKELY_COST);
  const inAny = (some: readonly Account[], set: (account: Account) => number): number =>
    some.reduce((union, account) => union | set(account), 0);
  const followed = calls.called | calls.resting | calls.free;
  const on = followed & ~inAny(accounts, (one) => ~one.on);
  const off =
    (followed & ~inAny(accounts, (one) => one.on)) |
    (calls.called & ~inAny(likely, (one) => one.on));

  const suspectsOf: Record<Trouble, (account: Account) => number> = {
    dead: (one) => calls.called & ~one.on & ~off,
    low: (one) => (one.misfit === 'low' ? one.on : 0),
    welded: (one) => calls.resting & one.on & ~on,
    high: (one) => (one.misfit === 'high' ? one.on || followed : 0),
  };
  const troubles = Object.keys(suspectsOf) as Trouble[];
  const troubleOf = (one: Account): Trouble | undefined =>
    troubles.find((each) => suspectsOf[each](one));
  const [trouble, ...others] = likely.map(troubleOf);
  const isCertain = trouble !== undefined && !others.includes(undefined);
  const doubt = isCertain ? { trouble, suspects: inAny(likely, suspectsOf[trouble]) } : undefined;
  return { on, off, likely, doubt };
}
