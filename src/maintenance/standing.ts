// What all of a circuit's inspections say together. Alarms, pages and reports go by this.
import type { Circuit } from '../site/model.js';
import { judge, worstVerdict } from './judge.js';
import type {
  Inspection,
  InspectionFields,
  InspectionFinding,
  InspectionView,
  Verdict,
} from './model.js';

export interface StandingFinding<T = InspectionFields> extends InspectionFinding {
  inspection: T;
}

/** Measured core by core or cable by cable, so a second result of one visit is no second try. */
const perCable = new Set<InspectionFinding['check']>([
  'insulationResistance',
  'resistance',
  'continuity',
]);

/** Within a visit a failure counts most, and a clear result more than one that shows nothing. */
const weights: Record<Verdict, number> = { fail: 2, pass: 1, inconclusive: 0 };

/** Oldest first. On one day a repair's record comes last, whatever order they were entered in. */
export function inOrder<T extends InspectionFields>(inspections: readonly T[]): T[] {
  const rank = ({ stage }: T): number => Number(stage === 'after-repair');
  return inspections.toSorted((a, b) => a.date.localeCompare(b.date) || rank(a) - rank(b));
}

/** The versions that count, oldest first. A correction keeps the place of its original. */
export function currentRecords(versions: readonly Inspection[]): Inspection[] {
  const places = new Map<number, number>();
  for (const { id, corrects } of versions.toSorted((a, b) => a.id - b.id)) {
    places.set(id, corrects === null ? id : (places.get(corrects) ?? corrects));
  }
  const placeOf = ({ id }: Inspection): number => places.get(id) ?? id;
  const current = versions.filter((each) => each.correctedBy === null && !each.withdrawn);
  return inOrder(current.sort((a, b) => placeOf(a) - placeOf(b)));
}

function isSameVisit(a: InspectionFields, b: InspectionFields): boolean {
  return a.date === b.date && (a.stage === 'after-repair') === (b.stage === 'after-repair');
}

/** A lower bound counts only where there is no value, as in the trend. */
function isLower(a: InspectionFields, b: InspectionFields): boolean {
  const [aIsBound, bIsBound] = [a, b].map(({ insulationBound }) => insulationBound === 'above');
  return aIsBound === bIsBound ? a.insulationResistance < b.insulationResistance : !aIsBound;
}

function replaces(later: StandingFinding, earlier: StandingFinding): boolean {
  if (earlier.verdict === 'fail' && later.verdict === 'inconclusive') return false;
  if (!perCable.has(later.check) || !isSameVisit(earlier.inspection, later.inspection)) return true;
  if (later.verdict !== earlier.verdict) return weights[later.verdict] > weights[earlier.verdict];
  return later.check !== 'insulationResistance' || isLower(later.inspection, earlier.inspection);
}

/** The latest word on each check. A failure stands until that check is passed. */
export function standingFindings<T extends InspectionFields>(
  inspections: readonly T[],
  circuit: Circuit,
): StandingFinding<T>[] {
  const standing = new Map<string, StandingFinding<T>>();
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

/** `inspections` are oldest first. */
export function lastVisit<T extends InspectionFields>(inspections: readonly T[]): T[] {
  const last = inspections.at(-1);
  return inspections.filter((each) => last && isSameVisit(each, last));
}

/** The last visit as one record: that of its worst insulation, with the findings of them all. */
export function lastInspection(
  inspections: readonly Inspection[],
  circuit: Circuit,
): InspectionView | null {
  const standing = standingFindings(lastVisit(inspections), circuit);
  const worst = standing.find(({ check }) => check === 'insulationResistance')?.inspection;
  const findings = standing.map(({ check, verdict, message }) => ({ check, verdict, message }));
  return worst ? { ...worst, verdict: worstVerdict(findings), findings } : null;
}
