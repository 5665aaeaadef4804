import { formatQuantity, type UnitSystem } from '../../units/format.js';
import type { Unit } from '../../units/units.js';
import { round } from '../arithmetic.js';
import { builtInCatalogue, type Catalogue } from '../catalogue/catalogue.js';
import type { CircuitDesign, Finding, Severity } from '../model.js';
import { ruleTitles, type RuleId } from './titles.js';

export type ControlMode =
  'external' | 'thermostat' | 'ambient' | 'hot-water' | 'always-on' | 'follow' | 'de-icing';

export interface CheckOptions {
  /** The units of the messages. */
  units?: UnitSystem;
  /** Where other cables are looked for, when a finding suggests one. */
  catalogue?: Catalogue;
  controlMode?: ControlMode;
}

type Values = Record<string, number>;
export type CircuitRule = (design: CircuitDesign, review: Review) => void;

const severityOrder: Record<Severity, number> = { error: 0, warning: 1, info: 2 };

/** The gravest first, and what was not checked last. */
export function sortFindings(findings: readonly Finding[]): Finding[] {
  const place = ({ severity, needs }: Finding): number =>
    severityOrder[severity] + (needs ? 0.5 : 0);
  return findings.toSorted((a, b) => place(a) - place(b));
}

/** "a, b and c" */
export function listed(items: readonly string[], conjunction = 'and'): string {
  const last = items.at(-1) ?? '';
  return items.length < 2 ? last : `${items.slice(0, -1).join(', ')} ${conjunction} ${last}`;
}

/** Collects what the rules find in one circuit or zone. */
export class Review {
  readonly findings: Finding[] = [];
  readonly units: UnitSystem;
  readonly catalogue: Catalogue;
  readonly controlMode: ControlMode;

  constructor(
    options: CheckOptions = {},
    /** Whether a change to the circuit would pass the rules, so that it may be advised. */
    readonly accepts: (changed: CircuitDesign) => boolean = () => true,
  ) {
    this.units = options.units ?? 'metric';
    this.catalogue = options.catalogue ?? builtInCatalogue;
    this.controlMode = options.controlMode ?? 'external';
  }

  readonly show = (value: number, unit: Unit, decimals?: number): string =>
    formatQuantity(value, unit, this.units, decimals);

  /** Two values that are compared, with as many decimals as it takes to tell them apart. */
  readonly showBoth = (a: number, b: number, unit: Unit): [string, string] => {
    const decimals = [undefined, 1, 2].find(
      (places) => this.show(a, unit, places) !== this.show(b, unit, places),
    );
    return [this.show(a, unit, decimals), this.show(b, unit, decimals)];
  };

  add(severity: Severity, rule: RuleId, message: string, values?: Values): void {
    const finding: Finding = { rule, severity, message };
    if (values) {
      const rounded = Object.entries(values).map(([key, value]) => [key, round(value)] as const);
      finding.values = Object.fromEntries(rounded);
    }
    this.findings.push(finding);
  }

  error(rule: RuleId, message: string, values?: Values): void {
    this.add('error', rule, message, values);
  }

  warning(rule: RuleId, message: string, values?: Values): void {
    this.add('warning', rule, message, values);
  }

  info(rule: RuleId, message: string, values?: Values): void {
    this.add('info', rule, message, values);
  }

  notChecked(rule: RuleId, needs: string[], remark?: string, severity: Severity = 'info'): void {
    const opening = `${ruleTitles[rule]} not checked: needs ${listed(needs)}.`;
    this.findings.push({
      rule,
      severity,
      message: remark ? `${opening} ${remark}` : opening,
      needs,
    });
  }
}

/** The keys whose values are unknown. */
export function missing(inputs: Record<string, unknown>): string[] {
  return Object.keys(inputs).filter((key) => inputs[key] === undefined);
}
