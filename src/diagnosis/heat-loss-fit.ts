// A pipe's real heat loss, from its balance: heat put in = loss × (pipe − air) + heat stored.
// The thresholds are assumptions.
import type { Balance, HeatLossDay, HeatLossMemory } from './memory.js';

const DAYS_KEPT = 60;
const DAYS_TO_ALARM = 3;
const REFERENCE_DAYS = { least: 3, most: 10 };
/** How near to the second highest day the days of the reference lie. */
const REFERENCE_AGREEMENT = 0.12;
const OVER_PAST = 1.22;
/** The design's safety factor of 1.3, and a little. */
const OVER_DESIGN = 1.4;
/** A pipe that loses less than this share of its design is sound, whatever it did before. */
const SOUND_SHARE_OF_DESIGN = 0.9;
/** How far the two sensors may disagree. It matters most when the air is mild. */
const SENSORS_DOUBT_K = 1.5;

export function addBalance(total: Balance, part: Balance): void {
  total.spanS += part.spanS;
  total.heatJ += part.heatJ;
  total.riseK += part.riseK;
  total.differenceKS += part.differenceKS;
}

export function lossWPerMK(balance: Balance, lengthM: number, capacityJPerMK: number): number {
  return (balance.heatJ / lengthM - capacityJPerMK * balance.riseK) / balance.differenceKS;
}

export function referenceWPerMK({ reference }: HeatLossMemory): number | undefined {
  return reference.days >= REFERENCE_DAYS.least ? reference.lossWPerMK : undefined;
}

/** Colder days weigh more, as their fit is better. */
function meanLoss(days: readonly HeatLossDay[]): number {
  const weight = days.reduce((sum, day) => sum + day.differenceK, 0);
  return days.reduce((sum, day) => sum + day.lossWPerMK * day.differenceK, 0) / weight;
}

/** The loss of the last few cold days, or that of a sudden rise. */
export function measuredLossWPerMK(memory: HeatLossMemory): number | undefined {
  const { days, high } = memory;
  if (high?.sudden) return high.lossWPerMK;
  if (days.length < DAYS_TO_ALARM) return undefined;
  // Insulation does not get better by itself: a lower fit is a drifting sensor, or warm water.
  const leastWPerMK = (1 - REFERENCE_AGREEMENT) * (referenceWPerMK(memory) ?? 0);
  return Math.max(leastWPerMK, meanLoss(days.slice(-DAYS_TO_ALARM)));
}

function limitsFor(
  memory: HeatLossMemory,
  { differenceK }: HeatLossDay,
  designWPerMK: number | undefined,
): { past: number; design: number } {
  const reference = referenceWPerMK(memory) ?? Infinity;
  // An offset between the sensors cancels out at the difference at which the reference was taken.
  const drift = Math.abs(1 / differenceK - 1 / (memory.reference.differenceK || differenceK));
  const sound = SOUND_SHARE_OF_DESIGN * (designWPerMK ?? 0);
  return {
    past: Math.max(sound, reference * (OVER_PAST + SENSORS_DOUBT_K * drift)),
    design: (designWPerMK ?? Infinity) * (OVER_DESIGN + SENSORS_DOUBT_K / differenceK),
  };
}

/**
 * Heat from elsewhere, such as draw-offs too small to be seen, makes a day's fit too low. A
 * reference made of such days would take the first quiet week for wet insulation.
 */
function trustedDays(days: readonly HeatLossDay[]): HeatLossDay[] {
  const [, secondHighest = 0] = days.map((day) => day.lossWPerMK).sort((a, b) => b - a);
  return days.filter((day) => Math.abs(day.lossWPerMK / secondHighest - 1) <= REFERENCE_AGREEMENT);
}

function refineReference(memory: HeatLossMemory, designWPerMK: number | undefined): void {
  const established = referenceWPerMK(memory) !== undefined;
  // The window closes for good, so that a slow soaking cannot move it.
  if (established && memory.days.length > REFERENCE_DAYS.most) return;
  const days = trustedDays(
    memory.days.filter((day) => day.lossWPerMK <= limitsFor(memory, day, designWPerMK).past),
  );
  if (days.length < REFERENCE_DAYS.least) return;
  memory.reference = {
    days: days.length,
    lossWPerMK: meanLoss(days),
    differenceK: days.reduce((sum, day) => sum + day.differenceK, 0) / days.length,
  };
}

export function addDay(memory: HeatLossMemory, day: HeatLossDay, designWPerMK?: number): void {
  memory.days = [...memory.days, day].slice(-DAYS_KEPT);
  const limits = limitsFor(memory, day, designWPerMK);
  const limit = Math.min(limits.past, limits.design);
  if (day.lossWPerMK > limit) {
    memory.highDays += 1;
    if (memory.highDays < DAYS_TO_ALARM) return;
    memory.high = {
      lossWPerMK: meanLoss(memory.days.slice(-DAYS_TO_ALARM)),
      against: day.lossWPerMK > limits.past ? 'past' : 'design',
      sudden: false,
    };
    return;
  }
  memory.highDays = 0;
  if (!memory.high) {
    refineReference(memory, designWPerMK);
    return;
  }
  // A mild day has wide limits. It ends the alarm only if the loss has come half-way back.
  const normal = referenceWPerMK(memory) ?? designWPerMK ?? 0;
  if (day.lossWPerMK < (normal + memory.high.lossWPerMK) / 2) memory.high = null;
}
