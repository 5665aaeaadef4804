// A finding that someone has looked at and accepted stays on record, with the reason.
import { z } from 'zod';
import { text } from '../input/fields.js';
import { unknownName } from '../input/suggest.js';
import { isSerious, type Finding } from './model.js';
import { ruleTitles } from './rules/titles.js';

/** The reason, by the rule's id. */
export type Waivers = Partial<Record<string, string>>;

const rules = Object.keys(ruleTitles);

export const waiversField = z
  .record(z.string(), text(500))
  .superRefine((waivers, context) => {
    for (const rule of Object.keys(waivers).filter((each) => !rules.includes(each))) {
      context.addIssue({ code: 'custom', path: [rule], message: unknownName('rule', rule, rules) });
    }
  })
  .optional();

/** A waiver with nothing to waive gets a note, because it would cover a later finding unseen. */
export function applyWaivers(findings: Finding[], waivers: Waivers | undefined): Finding[] {
  if (!waivers) return findings;
  const marked = findings.map((finding) => {
    const waived = waivers[finding.rule];
    return waived !== undefined && isSerious(finding) ? { ...finding, waived } : finding;
  });
  const idle = Object.entries(waivers)
    .filter(([rule]) => !marked.some((each) => each.rule === rule && each.waived !== undefined))
    .map(([rule, waived]): Finding => {
      const message = `The rule ${rule} finds nothing now, so its waiver can be withdrawn.`;
      return { rule, severity: 'info', message, waived };
    });
  return [...marked, ...idle];
}
