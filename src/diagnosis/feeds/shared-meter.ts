// Gives each circuit its share of a current or a power that several are judged by.
import type { Reading } from '../../readings/poll.js';
import type { Instant } from '../../time/clock.js';
import { MINUTE_MS, SECOND_MS } from '../../time/durations.js';
import type { Scene } from '../scene.js';
import {
  callsOf,
  conclude,
  firstAccount,
  fits,
  has,
  levelMisfit,
  nextAccounts,
  setOf,
  sizeOf,
  stepFits,
  sumOver,
  type Account,
  type Calls,
  type Conclusion,
  type Drawer,
  type Moment,
} from './accounts.js';
import { give, type Member, type Use } from './member.js';
import { Pauses } from './pauses.js';
import { assignDoubt } from './suspects.js';
import { UsualTotals } from './usual-totals.js';

/** A meter averages, and is read a little apart from the contacts, so a change is given one poll. */
const SETTLING_POLL_MS = 10 * SECOND_MS;
/** In a longer time, a thermostat may have opened and closed again unseen. */
const UNSEEN_START_MS = 2 * MINUTE_MS;
/** A step measures its circuit while the others cannot have moved by more than this share of it. */
const STEP_ERROR = 0.05;

/** What each circuit's controller may take for itself. */
const CONTROLLER_A = 0.04;

/** The one circuit that has joined those which were running, and what they drew by their design. */
interface Newcomer {
  index: number;
  others: number;
  othersRatio: number;
  sinceMs: number;
}

export class SharedMeter {
  private readonly members: Member[];
  private readonly fromPower: boolean;
  private accounts: Account[] = [];
  private before: Moment | undefined;
  private conclusion: Conclusion | undefined;
  private usual: UsualTotals | undefined;
  private usualKey = '';
  private newcomer: Newcomer | undefined;
  /** The running circuits' current over their design's, if it was steady at the last reading. */
  private steadyRatio: number | undefined;
  private readonly pauses = new Pauses();
  private isSettling = false;
  private readAtMs = -Infinity;
  private surgeEndsAtMs = -Infinity;

  constructor(
    private readonly point: string,
    private readonly uses: readonly Use[],
  ) {
    this.members = uses.map(({ member }) => member);
    this.fromPower = uses[0]?.role === 'power';
  }

  /** `value` is the reading, less what circuits with a meter of their own draw. */
  divide(reading: Reading, value: number, { monotonicMs }: Instant): void {
    const [first] = this.members;
    if (!first) return;
    const { limits, voltageV } = first.watch.scene;
    const elapsedMs = monotonicMs - this.readAtMs;
    const spanMs = elapsedMs >= 0 && elapsedMs <= limits.longestSpanMs ? elapsedMs : undefined;
    if (spanMs === undefined) this.before = this.steadyRatio = this.newcomer = undefined;
    this.readAtMs = monotonicMs;
    const perAmp = this.fromPower ? voltageV : 1;
    const usual = this.usualTotals(first);
    const called = setOf(this.members, (member) => member.called === true);
    const now = this.momentOf(value / perAmp, spanMs ?? 0, usual);
    const calls = callsOf(now.drawers);
    const conclusion = this.follow(now, calls, spanMs ?? 0);
    this.pauses.follow(conclusion, called, this.members.length, monotonicMs);

    const [best, rival] = conclusion.likely;
    const isSound = best && !rival && fits(best) && best.dead + best.welded === 0;
    if (isSound && !now.isSurging && !this.isSettling && calls.pooledA === 0) {
      usual.learn(best.on, now.totalA, spanMs ?? 0, best.on === conclusion.on);
    }
    const measured = this.shareOut(reading, perAmp, now, calls, conclusion);
    assignDoubt(this.point, this.uses, now, { ...conclusion, measured }, perAmp);
  }

  /** A meter of power counts all three lines of a circuit that names its total. */
  private scaleOf(member: Member): number {
    const isWhole = this.uses.some((use) => use.member === member && use.part === undefined);
    const { wattsPerAmp, voltageV } = member.watch.scene;
    return this.fromPower && isWhole ? wattsPerAmp / voltageV : 1;
  }

  private readonly modelA = (member: Member): number =>
    this.scaleOf(member) * member.sizeFactor * member.watch.load.expected.designA;

  /** They are forgotten when a circuit, a cable or a baseline changes. */
  private usualTotals(first: Member): UsualTotals {
    const resetsMs = this.members.map(({ watch }) => watch.scene.memory.reset?.timeMs).join();
    if (this.usual && resetsMs === this.usualKey) return this.usual;
    this.usualKey = resetsMs;
    const circuits = this.members.map(({ id, watch }) => [id, watch.scene.memory.cable]);
    const of = JSON.stringify([circuits, resetsMs]);
    const { feedTotals } = first.watch.scene.memory;
    const kept = feedTotals[this.point]?.of === of ? feedTotals[this.point] : undefined;
    const { totals } = (feedTotals[this.point] = kept ?? { of, totals: {} });
    return (this.usual = new UsualTotals(this.members, totals, this.modelA, this.fromPower));
  }

  private momentOf(totalA: number, spanMs: number, usual: UsualTotals): Moment {
    const { members, before, conclusion } = this;
    const drawers = members.map((one) => one.drawer(this.scaleOf(one), this.fromPower, spanMs));
    for (const [index, drawer] of drawers.entries()) {
      if (drawer.called && this.pauses.areKnown(index, this.readAtMs)) drawer.called = undefined;
    }
    const limits = members.map(({ watch }) => watch.scene.limits);
    const offs = limits.map(({ offCurrentA }) => offCurrentA);
    const hasRisen = !before || totalA > before.totalA * (1 + STEP_ERROR) + Math.min(...offs);
    for (const [index, { called, hasInrush }] of drawers.entries()) {
      const isNewlyCalled = called === true && before?.drawers[index]?.called === false;
      const mayBeOff = !before || !has(conclusion?.on ?? 0, index) || spanMs > UNSEEN_START_MS;
      if (!hasInrush || !(isNewlyCalled || (hasRisen && mayBeOff && called !== false))) continue;
      const endsAtMs = this.readAtMs + (limits[index]?.inrushMs ?? 0);
      this.surgeEndsAtMs = Math.max(this.surgeEndsAtMs, endsAtMs);
    }
    const isFaulty = (this.accounts[0]?.dead ?? 0) !== 0;
    return {
      totalA,
      drawers,
      offA: [Math.min(...offs), Math.max(...offs) + CONTROLLER_A * offs.length],
      isSurging: this.readAtMs < this.surgeEndsAtMs,
      usual: (on) => usual.bandOf(on, isFaulty),
    };
  }

  /** After a restart, the alarms that stand say who was dead, or who might have been. */
  private firstAccounts(): Account[] {
    const { members } = this;
    const memories = members.map(({ watch }) => watch.scene.memory);
    const failed = setOf(members, ({ watch }) => watch.scene.findings.stands('circuit-failed'));
    const doubted = setOf(memories, ({ suspicion }) => suspicion?.kind === 'circuit-failed');
    const ids = memories.flatMap(({ suspicion }, index) =>
      has(failed & doubted, index) ? (suspicion?.circuits ?? []) : [],
    );
    const suspects = ids.map((id) => setOf(members, (member) => member.id === id));
    return (suspects.length > 0 ? suspects : [0]).map((one) =>
      firstAccount((failed & ~doubted) | one),
    );
  }

  /** A call that was only inferred, and ended before it made an alarm, may have been none. */
  private forgiven({ free }: Calls): Account[] {
    const scenes = this.members.map(({ watch }) => watch.scene);
    const suspects = scenes.flatMap(({ memory }) => memory.suspicion?.circuits ?? []);
    const isBlamed = ({ findings, circuit }: Scene): boolean =>
      findings.stands('circuit-failed') || suspects.includes(circuit.id);
    const excused = free & ~setOf(scenes, isBlamed);
    return this.accounts.map((account) => ({ ...account, dead: account.dead & ~excused }));
  }

  private isUnchanged(before: Moment, now: Moment, calls: Calls): boolean {
    const on = this.accounts[0]?.on ?? 0;
    const hasSameCall = ({ called }: Drawer, index: number): boolean =>
      called === before.drawers[index]?.called;
    return (
      now.drawers.every(hasSameCall) &&
      stepFits(on, on, { ...before, isSurging: false }, now) &&
      this.accounts.every((one) => levelMisfit(one.on, now, calls) === one.misfit)
    );
  }

  private follow(now: Moment, calls: Calls, spanMs: number): Conclusion {
    const { before, conclusion: last, steadyRatio } = this;
    const isUnchanged = before && !this.isSettling && this.isUnchanged(before, now, calls);
    const isQuick = spanMs < SETTLING_POLL_MS && now.totalA > now.offA[0] && last?.on !== 0;
    this.isSettling = before !== undefined && !isUnchanged && !this.isSettling && isQuick;
    if (last && this.isSettling) return last;
    this.before = now;
    if (!isUnchanged) {
      this.accounts = nextAccounts(last ? this.forgiven(calls) : this.firstAccounts(), before, now);
    }
    const conclusion = last && isUnchanged ? last : conclude(this.accounts, calls);
    const { on, off } = (this.conclusion = conclusion);
    const isTold = sizeOf(on | off) === this.members.length;
    const joined = on & ~(last?.on ?? 0);
    if (isTold && steadyRatio !== undefined && sizeOf(joined) === 1 && (on ^ joined) === last?.on) {
      const index = Math.log2(joined);
      this.newcomer = { index, others: last.on, othersRatio: steadyRatio, sinceMs: this.readAtMs };
    } else if (!isTold || on !== last?.on || !(isUnchanged || before?.isSurging)) {
      this.newcomer = undefined;
    }
    const isSteady = isTold && on !== 0 && !now.isSurging;
    this.steadyRatio = isSteady ? now.totalA / sumOver(this.members, on, this.modelA) : undefined;
    return conclusion;
  }

  /** In proportion to what each should draw, and to the share of the accounts that have it on. */
  private guessesA({ totalA, drawers }: Moment, calls: Calls, { likely }: Conclusion): number[] {
    const followed = calls.called | calls.resting | calls.free;
    const weights = drawers.map(({ valueA }, index) => {
      const chance = likely.filter(({ on }) => has(on, index)).length / likely.length;
      return valueA * (has(followed, index) ? chance : 0.5);
    });
    const { newcomer } = this;
    const othersA = newcomer
      ? Math.min(totalA, newcomer.othersRatio * sumOver(this.members, newcomer.others, this.modelA))
      : totalA;
    if (newcomer) weights[newcomer.index] = 0;
    const sum = weights.reduce((a, b) => a + b, 0);
    return weights.map((weight, index) => {
      if (index === newcomer?.index) return totalA - othersA;
      return othersA * (sum > 0 ? weight / sum : 1 / weights.length);
    });
  }

  /** The circuit whose share is as good as a reading of its own, if there is one. */
  private measuredOne(now: Moment, { on, off }: Conclusion, guessesA: readonly number[]): number {
    if (this.isSettling || sizeOf(on | off) < this.members.length) return 0;
    if (sizeOf(on) === 1) return on;
    const { newcomer } = this;
    if (!newcomer) return 0;
    const sinceMs = this.readAtMs - newcomer.sinceMs;
    const driftA = (member: Member): number =>
      member.drawer(1, this.fromPower, sinceMs).drift *
      (guessesA[this.members.indexOf(member)] ?? 0);
    const { minA = 0 } = now.drawers[newcomer.index] ?? {};
    const sizeA = Math.max(minA, guessesA[newcomer.index] ?? 0);
    const errorA = sumOver(this.members, newcomer.others, driftA);
    return errorA <= STEP_ERROR * sizeA ? 1 << newcomer.index : 0;
  }

  /** Gives the set of those whose share is measured. */
  private shareOut(
    reading: Reading,
    perAmp: number,
    now: Moment,
    calls: Calls,
    conclusion: Conclusion,
  ): number {
    const guessesA = this.guessesA(now, calls, conclusion);
    const measured = this.measuredOne(now, conclusion, guessesA);
    const isQuiet = now.totalA <= now.offA[0];
    const doesFit = !this.isSettling && conclusion.likely.every(fits);
    for (const [index, use] of this.uses.entries()) {
      const { share, watch } = use.member;
      const guessA = guessesA[index] ?? 0;
      const isOff = isQuiet || has(conclusion.off, index);
      const isEstimated = !isOff && !has(measured, index);
      const onValue = has(conclusion.on, index) ? guessA * perAmp : undefined;
      give(use, reading, isOff ? 0 : onValue, isEstimated);
      share.isEstimated ||= isEstimated;
      share.fits &&= doesFit;
      // An idle current transformer's noise is no energy.
      const countedA = isQuiet && !this.fromPower ? 0 : guessA;
      const watts = this.fromPower ? perAmp : watch.scene.voltageV;
      share.guessedW = (share.guessedW ?? 0) + countedA * watts;
    }
    return measured;
  }
}
