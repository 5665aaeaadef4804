// What the circuit's form asks. Keys are those of the site file.
import { descriptors } from '../../../../src/applications/index.js';
import {
  valuesIn,
  withValues,
  type Entry,
  type Value,
} from '../../../../src/site/circuit-entry.js';
import type { Unit } from '../../api/types.js';
import { wordsOf } from '../../format/text.js';
import { withUnit } from '../../format/typed-values.js';
import type { Format } from '../../format/use-format.js';
import type { Choice } from '../../ui/fields.js';
import type { FormValues } from '../../ui/form.js';

export interface Question {
  key: string;
  label: string;
  hint?: string;
  /** The metric unit of a quantity. */
  unit?: Unit;
  choices?: Choice[];
  kind?: 'tick' | 'note';
}

export const DONT_KNOW = 'Don’t know';

const orUnknown = (...codes: string[]): Choice[] => [
  ['', DONT_KNOW],
  ...codes.map((code): Choice => [code, wordsOf(code)]),
];

export const mainQuestions: Question[] = [
  { key: 'name', label: 'Name' },
  {
    key: 'application',
    label: 'Application',
    choices: [
      ['', 'Choose one'],
      ...Object.entries(descriptors).map(([id, { label }]): Choice => [id, label]),
    ],
  },
  { key: 'location', label: 'Location' },
  { key: 'panel', label: 'Board' },
  { key: 'cable.type', label: 'Cable type', hint: 'As on its sheath or label.' },
  { key: 'breaker', label: 'Breaker', hint: 'Such as C16.' },
  { key: 'cable.length', label: 'Cable length', unit: 'm' },
  { key: 'cable.estimated', label: 'The length is an estimate', kind: 'tick' },
];

export const moreQuestions: Question[] = [
  { key: 'cable.count', label: 'Number of such cables' },
  { key: 'cable.power', label: 'Power of one cable', unit: 'W' },
  {
    key: 'cable.technology',
    label: 'Kind of cable',
    choices: orUnknown('self-limiting', 'constant-wattage'),
  },
  {
    key: 'connection',
    label: 'Phases',
    choices: [
      ['', 'One'],
      ['star', 'Three, in star'],
      ['star-no-neutral', 'Three, in star without neutral'],
      ['delta', 'Three, in delta'],
    ],
  },
  { key: 'voltage', label: 'Voltage', unit: 'V', hint: 'If it is not the site’s.' },
  { key: 'rcd.rating', label: 'RCD', unit: 'mA' },
  { key: 'setpoint', label: 'Setpoint', unit: '°C' },
  { key: 'minAmbient', label: 'Coldest around it', unit: '°C' },
  { key: 'pipe.size', label: 'Pipe size', hint: 'Such as DN40 or 2 in.' },
  { key: 'pipe.outerDiameter', label: 'Outer diameter', unit: 'mm' },
  { key: 'pipe.length', label: 'Pipe length', unit: 'm' },
  { key: 'pipe.insulation.thickness', label: 'Insulation', unit: 'mm' },
  {
    key: 'medium',
    label: 'The pipe carries',
    choices: orUnknown('water', 'drinking-water', 'waste-water', 'sprinkler'),
  },
  { key: 'drawing', label: 'Drawing' },
];

export const notesQuestion: Question = { key: 'notes', label: 'Notes', kind: 'note' };

const questions = [...mainQuestions, ...moreQuestions, notesQuestion];

export function labelOf(key: string): string {
  return questions.find((question) => question.key === key)?.label ?? wordsOf(key);
}

/** The field for a mistake that names a whole mapping, such as `cable`. */
export function fieldOf(key: string): string | undefined {
  return questions.find((question) => key !== '' && `${question.key}.`.startsWith(`${key}.`))?.key;
}

/** The texts of the fields. A field shows its unit, and a bare number in the file is metric. */
export function textsOf(entry: Entry, format: Format): FormValues {
  const values = valuesIn(entry);
  const texts = questions.flatMap(({ key, unit }) => {
    const value = values[key];
    if (value === undefined || value === false) return [];
    if (!unit) return [[key, String(value)] as const];
    const whole = withUnit(String(value), unit);
    const bare = whole.replace(new RegExp(` ?${format.unit(unit)}$`), '');
    return [[key, withUnit(bare, '') === bare ? whole : bare] as const];
  });
  return Object.fromEntries(texts);
}

/** Only the fields that were changed are written. */
export function entryAfter(entry: Entry, typed: FormValues, format: Format): Entry {
  const before = textsOf(entry, format);
  const changed = questions.flatMap(
    ({ key, unit, kind }): (readonly [string, Value | undefined])[] => {
      const text = typed[key]?.trim() ?? '';
      if (text === (before[key]?.trim() ?? '')) return [];
      if (text === '') return [[key, undefined] as const];
      if (kind === 'tick') return [[key, true] as const];
      if (key === 'cable.count' && /^\d+$/.test(text)) return [[key, Number(text)] as const];
      return [[key, unit ? withUnit(text, format.unit(unit)) : text] as const];
    },
  );
  return withValues(entry, Object.fromEntries(changed));
}
