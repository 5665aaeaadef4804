import type { VNode } from 'preact';
import { descriptors } from '../../../../src/applications/index.js';
import { formFields } from '../../../../src/input/table/asking.js';
import { NoteField, SelectField, TextField, type Choice } from '../../ui/fields.js';
import type { FormValues } from '../../ui/form.js';

export type ImportKind = 'inspections' | 'circuits';

const automatic: Choice = ['', 'Work it out'];
const dateOrders = [automatic, ...Object.entries(formFields.dateOrder.choices)];
const decimalMarks = [automatic, ...Object.entries(formFields.decimal.choices)];
const applications: Choice[] = [
  ['', 'As in the sheet'],
  ...Object.entries(descriptors).map(([id, { label }]): Choice => [id, label]),
];

export function importQuery({ column = '', unit = '', ...options }: FormValues): URLSearchParams {
  const query = new URLSearchParams({ ...options, wording: 'form' });
  for (const [name, lines] of Object.entries({ column, unit })) {
    for (const line of lines.split('\n')) if (line.trim()) query.append(name, line.trim());
  }
  return query;
}

function field(name: keyof typeof formFields): { name: string; label: string } {
  return { name, label: formFields[name].label };
}

/** Settles a sheet that can be read in more than one way. */
export function ImportOptions({ kind }: { kind: ImportKind }): VNode {
  const isLogbook = kind === 'inspections';
  return (
    <div class="stack">
      <div class="fields">
        {isLogbook ? (
          <SelectField {...field('dateOrder')} choices={dateOrders} />
        ) : (
          <SelectField {...field('application')} choices={applications} />
        )}
        <SelectField {...field('decimal')} choices={decimalMarks} />
        <TextField {...field('sheet')} placeholder="Its name" />
        <TextField {...field('encoding')} placeholder="windows-1250" />
        <TextField
          {...field('fillDown')}
          placeholder={isLogbook ? 'circuit,date' : 'application,cable'}
        />
        {isLogbook && <TextField {...field('day')} placeholder="10-15" />}
      </div>
      <NoteField {...field('column')} hint="One to a line, such as circuit=Feeder." />
      <NoteField
        {...field('unit')}
        hint={`One to a line, such as ${isLogbook ? 'insulationResistance=kΩ' : 'length=ft'}.`}
      />
    </div>
  );
}
