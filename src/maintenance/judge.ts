// Passes or fails an inspection, on the values as they were measured.
import { expectedPowerW } from '../design/output.js';
import type { Circuit } from '../site/model.js';
import { formatNumber } from '../units/format.js';
import {
  checkNames,
  checkTitles,
  type InspectionFields,
  type InspectionFinding,
  type Judgement,
  type Verdict,
} from './model.js';
import { megohms } from './words.js';

const LEAST_TEST_VOLTAGE_V = 500;
const LABEL_TOLERANCE = { below: 0.05, above: 0.1 };
const ROUNDING = 1e-9;

const worstFirst: readonly Verdict[] = ['fail', 'inconclusive', 'pass'];

/** The Ω of all the circuit's cables in parallel. Self-limiting cable has no such figure. */
export function labelResistanceOhm({ design, maintenance }: Circuit): number | null {
  const { type, count } = design.cable;
  if (maintenance.labelResistanceOhm !== undefined) return maintenance.labelResistanceOhm / count;
  if (type.technology !== 'constant-wattage') return null;
  return design.voltageV ** 2 / expectedPowerW(design);
}

function judgeInsulation(inspection: InspectionFields, limitMohm: number): InspectionFinding {
  const { insulationResistance: value, insulationBound: bound, testVoltage } = inspection;
  const limit = `the limit of ${megohms(limitMohm)}`;
  const found = (verdict: Verdict, words: string): InspectionFinding => ({
    check: 'insulationResistance',
    verdict,
    message: `Insulation resistance ${megohms(value, bound)} ${words}.`,
  });
  if (bound === 'below' ? value <= limitMohm : bound === null && value < limitMohm) {
    return found('fail', `is below ${limit}`);
  }
  if (bound === 'below' || value < limitMohm) {
    return found('inconclusive', `does not show whether ${limit} is met`);
  }
  if (testVoltage !== null && testVoltage < LEAST_TEST_VOLTAGE_V) {
    const needed = `the test needs at least ${LEAST_TEST_VOLTAGE_V} V`;
    return found('inconclusive', `was measured at ${testVoltage} V, and ${needed}`);
  }
  return found('pass', `meets ${limit}`);
}

function fitsLabel(measuredOhm: number, labelOhm: number): boolean {
  const deviation = measuredOhm / labelOhm - 1;
  return (
    deviation >= -LABEL_TOLERANCE.below - ROUNDING && deviation <= LABEL_TOLERANCE.above + ROUNDING
  );
}

function judgeResistance(measuredOhm: number | null, circuit: Circuit): InspectionFinding[] {
  const labelOhm = labelResistanceOhm(circuit);
  if (measuredOhm === null || labelOhm === null) return [];
  const found = (verdict: Verdict, words: string): InspectionFinding[] => [
    {
      check: 'resistance',
      verdict,
      message: `Cable resistance ${formatNumber(measuredOhm, 2)} Ω ${words}.`,
    },
  ];
  const label = `the label's ${formatNumber(labelOhm, 1)} Ω`;
  if (fitsLabel(measuredOhm, labelOhm)) return found('pass', `is within −5/+10 % of ${label}`);

  const { count } = circuit.design.cable;
  if (count > 1 && fitsLabel(measuredOhm, labelOhm * count)) {
    const together = `all ${count} together give ${formatNumber(labelOhm, 1)} Ω`;
    return found('inconclusive', `fits one cable alone; ${together}. Measure at the feed`);
  }
  const percent = formatNumber(Math.abs(measuredOhm / labelOhm - 1) * 100, 1);
  const side = measuredOhm > labelOhm ? 'above' : 'below';
  return found('fail', `is ${percent} % ${side} ${label}, outside −5/+10 %`);
}

export function worstVerdict(findings: readonly { verdict: Verdict }[]): Verdict {
  const found = worstFirst.find((verdict) => findings.some((each) => each.verdict === verdict));
  return found ?? 'inconclusive';
}

/** Without a circuit, which has left the site file, there is no limit to judge by. */
export function judge(inspection: InspectionFields, circuit: Circuit | undefined): Judgement {
  if (!circuit) return { verdict: 'inconclusive', findings: [] };
  const checks = checkNames.flatMap((check): InspectionFinding[] => {
    const passed = inspection.checks[check];
    if (passed === undefined) return [];
    const message = `${checkTitles[check]}: ${passed ? 'passed' : 'failed'}.`;
    return [{ check, verdict: passed ? 'pass' : 'fail', message }];
  });
  const findings = [
    judgeInsulation(inspection, circuit.insulationLimitMohm),
    ...judgeResistance(inspection.resistance, circuit),
    ...checks,
  ];
  return { verdict: worstVerdict(findings), findings };
}

export interface StandingFinding extends InspectionFinding {
  inspection: InspectionFields;
}

/** Oldest first. On one day a repair's record comes last, whatever order they were entered in. */
export function inOrder<T extends InspectionFields>(inspections: readonly T[]): T[] {
  const rank = ({ stage }: T): number => Number(stage === 'after-repair');
  return inspections.toSorted((a, b) => a.date.localeCompare(b.date) || rank(a) - rank(b));
}

/**
 * The latest word on each check. A failure stands until that check is passed on a later day or
 * after a repair: several readings of one day are usually several cores or cables.
 */
export function standingFindings(
  inspections: readonly InspectionFields[],
  circuit: Circuit,
): StandingFinding[] {
  const standing = new Map<string, StandingFinding>();
  for (const inspection of inOrder(inspections)) {
    const { findings } = judge(inspection, circuit);
    for (const finding of findings) {
      const earlier = standing.get(finding.check);
      if (!earlier || replaces({ ...finding, inspection }, earlier)) {
        standing.set(finding.check, { ...finding, inspection });
      }
    }
    // A cable that has its label's resistance is not broken.
    if (findings.some(({ check, verdict }) => check === 'resistance' && verdict === 'pass')) {
      const broken = standing.get('continuity')?.inspection;
      if (broken && !isSameVisit(broken, inspection)) standing.delete('continuity');
    }
  }
  return [...standing.values()];
}

function isSameVisit(a: InspectionFields, b: InspectionFields): boolean {
  return a.date === b.date && (a.stage === 'after-repair') === (b.stage === 'after-repair');
}

function replaces(later: StandingFinding, earlier: StandingFinding): boolean {
  if (earlier.verdict === 'fail' && later.verdict === 'inconclusive') return false;
  if (!isSameVisit(earlier.inspection, later.inspection)) return true;
  // Within a visit a failure counts most, and a clear result more than one that shows nothing.
  return later.verdict === 'fail' || earlier.verdict === 'inconclusive';
}
