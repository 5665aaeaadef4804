// A circuit's insulation from all its sources, and the alarms that follow from it.
import type { AlarmKind, Assessment, Condition } from '../readings/conditions.js';
import type { Circuit } from '../site/model.js';
import type { DaySummary } from './days.js';
import { inspectionTrend, lastRepair } from './inspection-trend.js';
import { labelResistanceOhm } from './judge.js';
import type { InspectionFields, InsulationView } from './model.js';
import { leakageTrend, monitorTrend } from './monitor-trend.js';
import { standingFindings } from './standing.js';
import type { StepState } from './step-watch.js';
import { isDrifting, threeDigits } from './trend.js';
import { megohms } from './words.js';

export const LOW = 'insulation-resistance-low';
export const DRIFT = 'insulation-resistance-drift';

export const insulationAdvice = {
  low: 'Have an electrician find the fault, starting at the joints, end seals and junction boxes. Record the new test with the stage "after repair".',
  drift:
    'Look for moisture in the joints, end seals and junction boxes, and for wet or damaged thermal insulation. Test again at the same voltage.',
};

export interface InsulationEvidence {
  inspections: readonly InspectionFields[];
  days: readonly DaySummary[];
  /** Whether the monitor's trend was falling when it was last judged. */
  wasFalling: boolean;
  today: string;
}

export function insulationOf(circuit: Circuit, evidence: InsulationEvidence): InsulationView {
  const { inspections, days, wasFalling, today } = evidence;
  const { insulationLimitMohm: limitMohm, points } = circuit;
  const repairedOn = lastRepair(inspections)?.date ?? null;
  const labelOhm = labelResistanceOhm(circuit);
  return {
    circuit: circuit.id,
    limit: limitMohm,
    labelResistance: labelOhm === null ? null : Number(labelOhm.toPrecision(4)),
    repairedOn,
    inspections: inspectionTrend(inspections, limitMohm, today),
    monitor: points.insulationResistance
      ? monitorTrend(days, { limitMohm, today, repairedOn, wasFalling })
      : null,
    leakage: points.leakage ? leakageTrend(days, repairedOn) : null,
  };
}

function condition(
  kind: typeof LOW | typeof DRIFT,
  message: string,
  evidence: Condition['evidence'],
): Condition {
  const advice = kind === LOW ? insulationAdvice.low : insulationAdvice.drift;
  return {
    kind,
    message,
    advice,
    evidence: { quantity: 'insulationResistance', unit: 'MΩ', ...evidence },
  };
}

/** Each fall that was found. One that is past the limit is undefined: the low alarm tells of it. */
function falls(view: InsulationView, step: StepState['step']): (Condition | undefined)[] {
  const { limit } = view;
  const found = [view.inspections, view.monitor].filter(isDrifting).map((trend) => {
    const measured = trend.points.findLast(({ used }) => used)?.value;
    const evidence = { measured, limit, cause: trend.status };
    return trend.crossing ? condition(DRIFT, trend.message, evidence) : undefined;
  });
  if (!step) return found;
  const [from, measured] = [threeDigits(step.fromMohm), threeDigits(step.toMohm)];
  const message = `The monitor's insulation resistance dropped sharply from ${megohms(from)} to ${megohms(measured)}. Another such drop could take it past the limit of ${megohms(limit)} at any time.`;
  const evidence = { measured, limit, cause: 'step' };
  return [...found, measured < limit ? undefined : condition(DRIFT, message, evidence)];
}

export function assessInsulation(
  circuit: Circuit,
  inspections: readonly InspectionFields[],
  view: InsulationView,
  step: StepState['step'],
): Assessment {
  const present: Condition[] = [];
  const absent: AlarmKind[] = [];

  const test = standingFindings(inspections, circuit).find(
    ({ check }) => check === 'insulationResistance',
  );
  if (test?.verdict === 'fail') {
    const { date, insulationResistance: measured } = test.inspection;
    const message = `${test.message} Measured at the inspection of ${date}.`;
    present.push(condition(LOW, message, { measured, limit: view.limit, cause: 'inspection' }));
  } else {
    absent.push(LOW);
  }

  const found = falls(view, step);
  const drift = found.find((each) => each !== undefined);
  if (drift) present.push(drift);
  else if (found.length === 0) absent.push(DRIFT);
  return { subject: circuit.id, present, absent };
}
