// The rules are written for one type of cable in a known length. A circuit that is known less well
// is checked through stand-ins, and each stand-in answers only for the rules that it can.
import { describedCables, genericType, isFirm, loadOf, statedPowerW } from '../load.js';
import {
  hasOneCable,
  type CircuitDesign,
  type DescribedCable,
  type Finding,
  type Installation,
} from '../model.js';
import type { Zone, ZoneCircuit } from './floor.js';
import type { Review } from './review.js';
import type { RuleId } from './titles.js';

type Need = 'nothing' | 'technology' | 'type' | 'piece' | 'length' | 'power';

/** What each rule needs to know of the cable. One that is not listed needs all of it. */
const rulesByNeed: Record<Need, readonly RuleId[]> = {
  nothing: [
    'application-keys',
    'rcd-required',
    'thermostat-required',
    'thermostat-sensor',
    'thermostat-range',
    'thermostat-voltage',
    'setpoint-range',
    'pipe-insulation',
    'pipe-steam',
    'pipe-sprinkler',
    'hot-water-insulation',
    'hot-water-temperature',
    'hot-water-legionella',
    'hot-water-tap-distance',
    'doorway-depth',
    'doorway-joint',
    'floor-thermostat',
    'de-icing-control',
    'de-icing-scope',
  ],
  technology: ['breaker-curve', 'cable-application'],
  type: [
    'cable-voltage',
    'cable-temperature',
    'cable-start-temperature',
    'cable-uv',
    'pipe-plastic',
    'pipe-inside',
    'pipe-drinking-water',
    'hot-water-grade',
    'drain-output',
  ],
  piece: ['cable-sold-length', 'cable-max-length'],
  length: ['pipe-coverage', 'frame-coverage'],
  power: ['breaker-load', 'thermostat-load', 'gutter-output', 'gutter-wet-load', 'pavement-output'],
};

type Check = (design: CircuitDesign) => Finding[];

function only(findings: Finding[], ...needs: (Need | false)[]): Finding[] {
  const rules: string[] = needs.flatMap((need) => (need ? rulesByNeed[need] : []));
  return findings.filter(({ rule }) => rules.includes(rule));
}

/** A figure that nobody has confirmed may warn, but fails no design. */
function withDoubt(findings: Finding[], doubt: string | undefined): Finding[] {
  if (doubt === undefined) return findings;
  return findings.map((finding) => {
    if (finding.severity === 'info' || finding.needs) return finding;
    return {
      ...finding,
      severity: 'warning',
      message: `${finding.message} This rests on ${doubt}.`,
    };
  });
}

function ratingDoubt({ type }: Pick<DescribedCable, 'type'>): string | undefined {
  return type?.unverified ? `the unverified rating of ${type.name}` : undefined;
}

function doubtIn(design: Installation): string | undefined {
  const cables = describedCables(design);
  if (isFirm(loadOf(design))) return undefined;
  return cables.map(ratingDoubt).find(Boolean) ?? 'an estimate';
}

/** The rules whose findings do not depend on what is in doubt. */
function sureRules(unverified: boolean, estimated: boolean): RuleId[] {
  const { nothing, technology, type, length } = rulesByNeed;
  const byType = unverified ? [] : [...technology, ...type];
  return [...nothing, ...byType, ...(estimated ? [] : length)];
}

function checkOneCable(design: CircuitDesign, check: Check): Finding[] {
  const estimated = describedCables(design).some((cable) => cable.estimated);
  const doubt = ratingDoubt(design.cable) ?? (estimated ? 'an estimated length' : undefined);
  const sure: string[] = sureRules(design.cable.type.unverified === true, estimated);
  return check(design)
    .filter(({ rule }) => !estimated || rule !== 'cable-sold-length')
    .flatMap((finding) => (sure.includes(finding.rule) ? finding : withDoubt([finding], doubt)));
}

function checkPiece(design: Installation, cable: DescribedCable, check: Check): Finding[] {
  const { technology, lengthM, estimated } = cable;
  if (!technology) return [];
  const type = cable.type ?? genericType(technology, design, 1);
  const found = check({
    ...design,
    cables: undefined,
    cable: { type, lengthM: lengthM ?? 1, count: cable.count, standIn: !lengthM },
  });
  const measured = lengthM !== undefined && !estimated;
  const known = cable.type !== undefined;
  const kept = only(found, 'technology', known && 'type', known && measured && 'piece');
  return withDoubt(kept, ratingDoubt(cable));
}

/** All the circuit's cables as one, of the same power and length. */
function asStandIn(design: Installation): CircuitDesign {
  const load = loadOf(design);
  const { count, lengthM = count } = load;
  const outputWPerM = (statedPowerW(load) ?? lengthM) / lengthM;
  // Constant-wattage cable asks more of its thermostat, and is not presumed.
  const resistive = describedCables(design).some((one) => one.technology === 'constant-wattage');
  const type = genericType(resistive ? 'constant-wattage' : 'self-limiting', design, outputWPerM);
  return { ...design, cables: undefined, cable: { type, lengthM: lengthM / count, count } };
}

function sayWhatIsLeft(design: Installation, review: Review): void {
  const cables = describedCables(design);
  const lacks = (key: 'type' | 'lengthM'): boolean =>
    cables.length === 0 || cables.some((cable) => cable[key] === undefined);
  const needs = [lacks('type') && 'cable.type', lacks('lengthM') && 'cable.length'].filter(
    (need) => need !== false,
  );
  const left = [
    lacks('lengthM') ? 'whether its output and length are enough' : 'whether its output is enough',
    lacks('type') && 'whether it suits the place and the supply',
    'the longest circuit that its maker allows',
  ].filter((rule) => rule !== false);
  const remark = `That leaves open: ${left.join('; ')}.`;
  review.notChecked('cable-description', needs.length > 0 ? needs : ['one type of cable'], remark);
  if (loadOf(design).paperwork === 'none') {
    review.notChecked('breaker-load', ['cable.power, or cable.type and cable.length']);
  }
}

/** Adds what `check` finds to the review, as far as the description bears it out. */
export function checkAsKnown(design: Installation, review: Review, check: Check): void {
  const cables = describedCables(design);
  const load = loadOf(design);
  for (const { type, powerW } of cables) {
    if (!type?.unverified || powerW !== undefined) continue;
    const ohms = type.technology === 'constant-wattage' ? type.resistanceOhmPerM : undefined;
    const rating = ohms ? `${ohms} Ω/m` : review.show(type.ratedOutputWPerM, 'W/m');
    const message = `${type.name} is taken for ${type.technology} cable of ${rating}, which is unverified: give the label's cable.power, or its data sheet's output under cables.`;
    review.info('cable-rating', message);
  }
  if (hasOneCable(design)) {
    review.findings.push(...checkOneCable(design, check));
    return;
  }
  const whole = check(asStandIn(design));
  const measured = load.lengthM !== undefined && !cables.some(({ estimated }) => estimated);
  const found = [
    ...only(whole, 'nothing', measured && 'length'),
    ...withDoubt(only(whole, load.paperwork !== 'none' && 'power'), doubtIn(design)),
    ...cables.flatMap((cable) => checkPiece(design, cable, check)),
  ];
  review.findings.push(...new Map(found.map((finding) => [finding.message, finding])).values());
  sayWhatIsLeft(design, review);
}

const ZONE_RULES_ON_CABLE: readonly string[] = [
  'zone-output',
  'zone-spacing',
  'zone-edges',
  'reserve-identical',
] satisfies RuleId[];

/** The same for a floor, whose output and spacing need the cable of both circuits. */
export function checkZoneAsKnown(
  zone: Zone<Installation>,
  review: Review,
  check: (zone: Zone) => Finding[],
): void {
  const whole = (circuit: ZoneCircuit<Installation>): ZoneCircuit => {
    const { design } = circuit;
    return { ...circuit, design: hasOneCable(design) ? design : asStandIn(design) };
  };
  const { main, reserve } = zone;
  const designs = (reserve ? [main, reserve] : [main]).map(({ design }) => design);
  const isKnown = designs.every(hasOneCable);
  const doubt = designs.map(doubtIn).find(Boolean);
  for (const finding of check({ ...zone, main: whole(main), reserve: reserve && whole(reserve) })) {
    if (!ZONE_RULES_ON_CABLE.includes(finding.rule)) review.findings.push(finding);
    else if (isKnown) review.findings.push(...withDoubt([finding], doubt));
  }
  if (isKnown) return;
  const remark = 'Nor are the spacing, the edges, and whether the reserve is identical.';
  review.notChecked('zone-output', ['cable.type and cable.length of its circuits'], remark);
}
