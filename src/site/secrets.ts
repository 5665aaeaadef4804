// Secrets that are written in the site file itself are masked before it is shown in a browser.
import { isPair, isScalar, parseDocument, visit } from 'yaml';
import { VARIABLE } from '../input/variables.js';

const MASK = /"<hidden (\d+)>"/g;
const SECRET_KEY = /password|token|secret/i;
const LONG_SECTION = /^(?:devices|circuits): *\n(?:[ #].*\n|\n)*/gm;

function isSecret(path: string[]): boolean {
  // The address of a webhook or a heartbeat is its password.
  const isAddress = path[0] === 'notifications' && /^(url|heartbeat)$/.test(path.at(-1) ?? '');
  return isAddress || path.at(-2) === 'headers' || SECRET_KEY.test(path.at(-1) ?? '');
}

/** Parsing these takes seconds on a large site, and polling would wait meanwhile. */
function blankLongSections(text: string): string {
  return text.replace(LONG_SECTION, (section) => {
    const mayHoldSecret = SECRET_KEY.test(section) || section.includes('headers');
    return mayHoldSecret ? section : `${' '.repeat(section.length - 1)}\n`;
  });
}

function secretRanges(text: string): [start: number, end: number][] {
  const ranges: [number, number][] = [];
  const parsable = text.replace(VARIABLE, (variable) => '_'.repeat(variable.length));
  visit(parseDocument(blankLongSections(parsable), { uniqueKeys: false }), {
    Scalar(position, { range }, ancestors) {
      if (position !== 'value' || !range) return;
      const path = ancestors.flatMap((node) =>
        isPair(node) && isScalar(node.key) ? [String(node.key.value)] : [],
      );
      const written = text.slice(range[0], range[1]).trimEnd();
      const onlyVariables = /^["']*$/.test(written.replace(VARIABLE, ''));
      if (isSecret(path) && !onlyVariables) ranges.push([range[0], range[0] + written.length]);
    },
  });
  return ranges;
}

export function maskSecrets(text: string): string {
  return secretRanges(text).reduceRight(
    (masked, [start, end], index) =>
      `${masked.slice(0, start)}"<hidden ${index + 1}>"${masked.slice(end)}`,
    text,
  );
}

/** Puts the secrets of `original` back where `edited` still has their masks. */
export function unmaskSecrets(edited: string, original: string): string {
  const secrets = secretRanges(original).map(([start, end]) => original.slice(start, end));
  return edited.replace(MASK, (mask, number: string) => secrets[Number(number) - 1] ?? mask);
}
