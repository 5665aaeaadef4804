// Adds circuits to the text of a site file, and leaves every other character as it was.
import { Document, isMap, isNode, isScalar, parseDocument, visit } from 'yaml';
import { InputError } from '../../input/problems.js';

export function entriesYaml(entries: ReadonlyMap<string, object>): string {
  if (entries.size === 0) return '';
  const document = new Document(entries, { aliasDuplicateObjects: false });
  visit(document, {
    Map(_, map, ancestors) {
      const isInner = ancestors.filter(isMap).length >= 2;
      map.flow = isInner && map.items.every(({ value }) => isScalar(value));
    },
  });
  return document.toString({ lineWidth: 0 });
}

function indented(yaml: string, spaces: number): string {
  return yaml.replace(/^(?=.)/gm, ' '.repeat(spaces));
}

function nextLineStart(text: string, offset: number): number {
  return text.indexOf('\n', offset) + 1;
}

export function withCircuits(original: string, yaml: string, file: string): string {
  const text = original.endsWith('\n') ? original : `${original}\n`;
  // The braces of a variable would end a `{ … }` mapping.
  const parsable = text.replace(/\$\{\w+\}/g, (variable) => '_'.repeat(variable.length));
  const top = parseDocument(parsable, { uniqueKeys: false }).contents;
  const refusal = new InputError([
    {
      file,
      message:
        'circuits can be added only where "circuits:" starts a line and its entries follow below it',
    },
  ]);
  if (!isMap(top) || top.flow) throw refusal;

  const columnOf = (offset: number): number => offset - (text.lastIndexOf('\n', offset - 1) + 1);
  const margin = columnOf(top.range[0]);
  const { key, value } = top.items.find((pair) => String(pair.key) === 'circuits') ?? {};
  if (!key) return `${text}\n${indented(`circuits:\n${indented(yaml, 2)}`, margin)}`;

  if (isMap(value) && !value.flow) {
    const last = value.items.at(-1)?.value;
    let end = isNode(last) ? last.range[1] : value.range[1];
    while (/\s/.test(text.charAt(end - 1))) end--;
    const at = nextLineStart(text, end);
    return `${text.slice(0, at)}\n${indented(yaml, columnOf(value.range[0]))}${text.slice(at)}`;
  }
  const isEmpty = isMap(value) ? value.items.length === 0 : isScalar(value) && value.value === null;
  if (!value || !isEmpty) throw refusal;
  // "circuits:" with nothing after it, or with "{}" or "null", which goes.
  const cleared = text.slice(0, value.range[0]) + text.slice(value.range[1]);
  const at = nextLineStart(cleared, key.range[1]);
  return cleared.slice(0, at) + indented(yaml, margin + 2) + cleared.slice(at);
}
