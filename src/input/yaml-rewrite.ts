// Makes a YAML text say something else by touching only what differs. Comments, order, quoting and
// spacing stay, which printing the parsed document anew would not give.
import {
  Document,
  isCollection,
  isMap,
  isNode,
  isSeq,
  parseDocument,
  visit,
  type Node,
  type Pair,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { entryOf, isSame } from './data-edits.js';
import { isRecord } from './fields.js';
import { InputError } from './problems.js';
import { VARIABLE } from './variables.js';
import { dataAsWritten, joinDecimalCommas, keyOf, QUICK_FROM_CHARACTERS } from './yaml-document.js';

type Splice = [start: number, end: number, text: string];

const SECTION = /^(\w+): *(?:#.*)?\n(?:[ #].*\n|\n)*/gm;
const ENTRY = /^ {2}([^\s:#]+):.*\n(?:(?: {3}.*| *(?:#.*)?)\n)*/gm;
const LONGEST_IN_BRACES = 72;
const PRINTING = { lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true } as const;
const SHARED =
  'This cannot be changed in a form, because the site file shares it by an anchor (&) or writes it in a rare way. Change it under System, Site file.';

function documentOf(value: unknown): Document {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(position, scalar) {
      if (typeof scalar.value !== 'string') return;
      if (/[\n\r]/.test(scalar.value)) scalar.type = 'QUOTE_DOUBLE';
      else if (position !== 'key' && /^[1-9]\d{0,5}$/.test(scalar.value)) {
        scalar.value = Number(scalar.value);
      }
    },
  });
  return document;
}

function inline(value: unknown): string {
  const list = documentOf([value]).toString({
    ...PRINTING,
    collectionStyle: 'flow',
    flowCollectionPadding: true,
  });
  return list.trim().slice(1, -1).trim();
}

/** As lines of their own. What is short, plain and no section stands in braces. */
function block(value: unknown, indent: number): string {
  const document = documentOf(value);
  visit(document, {
    Collection(_, node, ancestors) {
      const isSection = indent === 0 && ancestors.length <= 3;
      const holdsMaps = node.items.some((item) => {
        return isMap(isNode(item) ? item : (item as Pair).value);
      });
      if (node === document.contents || isSection || holdsMaps) return;
      node.flow = JSON.stringify(node).length <= LONGEST_IN_BRACES;
    },
  });
  return document.toString(PRINTING).replace(/^(?=.)/gm, ' '.repeat(indent));
}

const startOf = (node: unknown): number => (node as Node).range?.[0] ?? 0;

class Rewriter {
  readonly splices: Splice[] = [];

  constructor(private readonly text: string) {}

  /** False if the node has to be written anew. */
  patch(node: unknown, before: unknown, after: unknown): boolean {
    if (isMap(node) && isRecord(before) && isRecord(after)) {
      if (node.flow) return this.patchBraces(node, before, after);
      if (Object.keys(after).length === 0) return false;
      this.patchMap(node, before, after);
      return true;
    }
    if (!isSeq(node) || node.flow || !Array.isArray(before) || !Array.isArray(after)) return false;
    if (after.length > 0) this.patchList(node, before, after);
    return after.length > 0;
  }

  private lineStart(offset: number): number {
    return this.text.slice(0, offset).lastIndexOf('\n') + 1;
  }

  private nextLine(offset: number): number {
    return this.text.indexOf('\n', offset) + 1;
  }

  /** Where the value itself ends, before any comment. */
  private endOf(item: unknown): number {
    if (isCollection(item) && !item.flow) return this.endOf(item.items.at(-1));
    if (!isNode(item)) return this.endOf((item as Pair).value ?? (item as Pair).key);
    let end = item.range?.[1] ?? 0;
    while (/\s/.test(this.text.charAt(end - 1))) end--;
    return end;
  }

  private replaceValue(pair: Pair, value: unknown, indent: number | undefined): void {
    const start = this.text.indexOf(':', this.endOf(pair.key)) + 1;
    const end = Math.max(start, this.endOf(pair));
    if (indent === undefined) {
      this.splices.push([start, end, ` ${inline(value)}`]);
      return;
    }
    const [first = '', ...lines] = block({ k: value }, indent).trim().slice(2).split('\n');
    const below = this.nextLine(end);
    this.splices.push([start, end, first], [below, below, lines.map((l) => `${l}\n`).join('')]);
  }

  private patchPair(pair: Pair, before: object, after: object, indent?: number): void {
    const [from, to] = [entryOf(before, keyOf(pair)), entryOf(after, keyOf(pair))];
    if (!isSame(from, to) && !this.patch(pair.value, from, to)) this.replaceValue(pair, to, indent);
  }

  private isRemoved(pair: Pair, before: object, after: object): boolean {
    return entryOf(before, keyOf(pair)) !== undefined && entryOf(after, keyOf(pair)) === undefined;
  }

  /** An inherited key is overridden by adding it. */
  private added(map: YAMLMap, before: object, after: object): [string, unknown][] {
    const written = new Set(map.items.map(keyOf));
    return Object.entries(after).filter(
      ([key, value]) => !written.has(key) && !isSame(entryOf(before, key), value),
    );
  }

  private patchMap(map: YAMLMap, before: object, after: object): void {
    const firstKey = startOf(map.items[0]?.key);
    const indent = firstKey - this.lineStart(firstKey);
    for (const pair of map.items) {
      if (!this.isRemoved(pair, before, after)) {
        this.patchPair(pair, before, after, indent);
        continue;
      }
      const [key, line] = [startOf(pair.key), this.lineStart(startOf(pair.key))];
      const end = this.nextLine(this.endOf(pair));
      // The dash of a list's item stays.
      this.splices.push(this.text.slice(line, key).trim() ? [key, end, '\n'] : [line, end, '']);
    }
    const end = indent === 0 ? this.text.length : this.nextLine(this.endOf(map));
    for (const [key, value] of this.added(map, before, after)) {
      this.splices.push([end, end, (indent === 0 ? '\n' : '') + block({ [key]: value }, indent)]);
    }
  }

  private patchBraces(map: YAMLMap, before: object, after: object): boolean {
    joinDecimalCommas(map, this.text);
    const last = map.items.findLast((pair) => !this.isRemoved(pair, before, after));
    if (!last) return false;
    const lastIndex = map.items.indexOf(last);
    map.items.slice(0, lastIndex + 1).forEach((pair, index) => {
      if (!this.isRemoved(pair, before, after)) this.patchPair(pair, before, after);
      else this.splices.push([startOf(pair.key), startOf(map.items[index + 1]?.key), '']);
    });
    const added = this.added(map, before, after).map(
      ([key, value]) => `, ${inline({ [key]: value }).slice(2, -2)}`,
    );
    this.splices.push([this.endOf(last), this.endOf(map.items.at(-1)), added.join('')]);
    return true;
  }

  private patchList(list: YAMLSeq, before: unknown[], after: unknown[]): void {
    const indent = startOf(list) - this.lineStart(startOf(list));
    let next = 0;
    list.items.forEach((item, index) => {
      const start = this.lineStart(this.text.lastIndexOf('-', startOf(item) - 1));
      const end = this.nextLine(this.endOf(item));
      const [from, to] = [before[index], after[next]];
      const isSpare = before.length - index > after.length - next;
      if (isSpare && !isSame(from, to)) {
        this.splices.push([start, end, '']);
        return;
      }
      next++;
      if (isSame(from, to) || this.patch(item, from, to)) return;
      this.splices.push([start, end, block([to], indent)]);
    });
    const end = this.nextLine(this.endOf(list));
    if (next < after.length) this.splices.push([end, end, block(after.slice(next), indent)]);
  }
}

function spliced(text: string, splices: Splice[]): string {
  let [result, position] = ['', 0];
  for (const [start, end, insert] of splices.toSorted((a, b) => a[0] - b[0])) {
    result += text.slice(position, start) + insert;
    position = Math.max(position, end);
  }
  return result + text.slice(position);
}

/**
 * Parsing thousands of circuits takes seconds, and polling would wait meanwhile. So the entries
 * that stay are blanked, but for the first and last of a section, which show where it lies.
 */
function blankUnchanged(text: string, before: unknown, after: unknown): string {
  return text.replace(SECTION, (section, name: string) => {
    const [from, to] = [entryOf(before, name), entryOf(after, name)];
    return section.replace(ENTRY, (entry, id: string, offset: number) => {
      const isInner =
        offset > section.search(ENTRY) && section.slice(offset + entry.length).search(ENTRY) >= 0;
      const stays = entryOf(from, id) !== undefined && isSame(entryOf(from, id), entryOf(to, id));
      return isInner && stays ? `${' '.repeat(entry.length - 1)}\n` : entry;
    });
  });
}

function says(text: string, data: unknown): boolean {
  try {
    return isSame(dataAsWritten(text), data);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The text, changed to hold `after`. Throws an InputError rather than change anything else. */
export function rewriteYaml(original: string, after: unknown): string {
  const before = dataAsWritten(original);
  if (isSame(before, after)) return original;
  const text = original.replace(/\r\n/g, '\n').replace(/(?<!\n)$/, '\n');
  const isLarge = text.length >= QUICK_FROM_CHARACTERS;
  const parsable = (isLarge ? blankUnchanged(text, before, after) : text)
    .replace(/[\u00A0\u202F]/g, ' ')
    .replace(VARIABLE, (variable) => '_'.repeat(variable.length));
  const rewriter = new Rewriter(text);
  rewriter.patch(parseDocument(parsable, { uniqueKeys: false }).contents, before, after);
  const result = spliced(text, rewriter.splices);
  if (!says(result, after)) throw new InputError(SHARED);
  return original.includes('\r\n') ? result.replace(/\n/g, '\r\n') : result;
}
