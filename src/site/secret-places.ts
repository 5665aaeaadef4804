// Where secrets are written in the text of a site file, also in what is commented out.
import { isCollection, isPair, isScalar, parseDocument, visit } from 'yaml';
import { VARIABLE } from '../input/variables.js';

/** A value as it is written. */
export interface Place {
  start: number;
  end: number;
  /** The key that it stands under, such as `password`. */
  key: string;
  /** The whole key path. A place that was not found by parsing has none. */
  path?: string;
  inBraces: boolean;
  isSecret: boolean;
}

const SECRET_KEY = /password|token|secret/i;
/** The address of a webhook or a heartbeat is its password. */
const ADDRESS_KEY = /^(url|heartbeat)$/;
const LONG_SECTION = /^(?:devices|circuits): *\n(?:[ #].*\n|\n)*/gm;

const KEY = /(?<![\w-])([\w-]+)["']?:(?:\s+|$)(?:&\S+\s+)?/g;
const QUOTED = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')/;
const PLAIN = /^.*?(?= #|$)/;
const PLAIN_IN_BRACES = /^(?:\$\{\w+\}|[^,}])*/;
/** The value is on the lines below. */
const CONTINUED = /^(?:[>|][\d+-]*\s*)?(?:#.*)?$/;
const HOST_ALONE = /^["']?\w+:\/\/(?:localhost|127\.0\.0\.1)(?::\d+)?\/?["']?$/;

export function isSecretPath(path: readonly string[]): boolean {
  const key = path.at(-1) ?? '';
  const isAddress = path[0] === 'notifications' && ADDRESS_KEY.test(key);
  return isAddress || path.at(-2) === 'headers' || SECRET_KEY.test(key);
}

function isOnlyVariables(written: string): boolean {
  return /^["']*$/.test(written.replace(VARIABLE, ''));
}

/** Parsing these takes seconds on a large site, and polling would wait meanwhile. */
function blankLongSections(text: string): string {
  return text.replace(LONG_SECTION, (section) => {
    const mayHoldSecret = SECRET_KEY.test(section) || section.includes('headers');
    return mayHoldSecret ? section : `${' '.repeat(section.length - 1)}\n`;
  });
}

function parsedPlaces(text: string): { places: Place[]; isWhole: boolean } {
  const places: Place[] = [];
  const parsable = text.replace(VARIABLE, (variable) => '_'.repeat(variable.length));
  const document = parseDocument(blankLongSections(parsable), { uniqueKeys: false });
  visit(document, {
    Scalar(position, { range }, ancestors) {
      if (position === 'key' || !range) return;
      const path = ancestors.flatMap((node) =>
        isPair(node) && isScalar(node.key) ? [String(node.key.value)] : [],
      );
      const written = text.slice(range[0], range[1]).trimEnd();
      places.push({
        start: range[0],
        end: range[0] + written.length,
        key: path.at(-1) ?? '',
        path: path.join('.'),
        inBraces: ancestors.some((node) => isCollection(node) && node.flow),
        isSecret: isSecretPath(path) && !isOnlyVariables(written),
      });
    },
  });
  return { places, isWhole: document.errors.length === 0 };
}

/** A key whose value goes on in the lines that are indented further. */
interface Opener {
  key: string;
  column: number;
}

/** The secrets of a line, by its looks. In doubt a value is taken for one: it is only hidden. */
function secretsInLine(line: string, under: Opener | undefined): [Place[], Opener | undefined] {
  const places: Place[] = [];
  let opener = under;
  let [hasKey, readTo] = [false, 0];
  for (const { 0: lead, 1: key = '', index } of line.matchAll(KEY)) {
    if (index < readTo) continue;
    hasKey = true;
    const start = index + lead.length;
    const [before, rest] = [line.slice(0, index).replace(VARIABLE, ''), line.slice(start)];
    const isHeader = under?.key === 'headers' || /headers["']?:\s*\{[^}]*$/.test(before);
    const isSecret = isHeader || SECRET_KEY.test(key) || ADDRESS_KEY.test(key);
    const isContinued = CONTINUED.test(rest) || /^\{[^}]*$/.test(rest);
    if (isContinued && (isSecret || key === 'headers')) opener ??= { key, column: index };
    if (isContinued || !isSecret || /^[{*]/.test(rest)) continue;

    const inBraces = before.includes('{');
    const value = QUOTED.exec(rest) ?? (inBraces ? PLAIN_IN_BRACES : PLAIN).exec(rest);
    const written = value?.[0].trimEnd() ?? '';
    readTo = start + written.length;
    if (isOnlyVariables(written) || HOST_ALONE.test(written)) continue;
    places.push({ start, end: readTo, key, inBraces, isSecret });
  }
  if (under && !hasKey && /\w/.test(line)) {
    const [start, end] = [line.search(/[^\s#]/), line.trimEnd().length];
    places.push({ start, end, key: under.key, inBraces: false, isSecret: true });
  }
  return [places, opener];
}

/** Looks in comments, or with `everywhere` in all the text. */
function unparsedPlaces(text: string, everywhere: boolean): Place[] {
  const found: Place[] = [];
  let opener: Opener | undefined;
  for (const { 0: line, index: offset } of text.matchAll(/^.*\w.*$/gm)) {
    if (opener && line.search(/[^\s#]/) <= opener.column) opener = undefined;
    if (!opener && !/#|headers/.test(line) && !everywhere) continue;
    const comment = everywhere ? 0 : line.search(/(?<!\S)#/);
    // What stands before a comment has been parsed, and would only hide the comment's keys.
    const looked = comment > 0 ? ' '.repeat(comment) + line.slice(comment) : line;
    const [places, next] = secretsInLine(looked, opener);
    opener = looked === line ? next : (next ?? secretsInLine(line, opener)[1]);
    for (const place of comment < 0 ? [] : places) {
      found.push({ ...place, start: offset + place.start, end: offset + place.end });
    }
  }
  return found;
}

/** Every secret, and every other value that was parsed, in the order of the text. */
export function placesIn(text: string): Place[] {
  const { places, isWhole } = parsedPlaces(text);
  const trusted = isWhole ? places : places.filter(({ isSecret }) => isSecret);
  const others = unparsedPlaces(text, !isWhole).filter(
    ({ start, end }) => !trusted.some((place) => place.start < end && start < place.end),
  );
  return [...trusted, ...others].sort((a, b) => a.start - b.start);
}
