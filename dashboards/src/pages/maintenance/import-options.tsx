import type { VNode } from 'preact';
import { applicationWords } from '../../format/applications.js';
import { NoteField, SelectField, TextField, type Choice } from '../../ui/fields.js';
import type { FormValues } from '../../ui/form.js';

export type ImportKind = 'inspections' | 'circuits';

const automatic: Choice = ['', 'Work it out'];
const dateOrders: Choice[] = [
  automatic,
  ['dmy', '3 April'],
  ['mdy', '4 March'],
  ['ymd', 'Year first'],
];
const decimalMarks: Choice[] = [
  automatic,
  ['comma', 'One and a half'],
  ['point', 'Fifteen hundred'],
];
const applications: Choice[] = [
  ['', 'As in the sheet'],
  ...Object.entries(applicationWords).map(([id, { label }]): Choice => [id, label]),
];

export function importQuery({ column = '', ...options }: FormValues): URLSearchParams {
  const query = new URLSearchParams(options as Record<string, string>);
  for (const line of column.split('\n')) if (line.trim()) query.append('column', line.trim());
  return query;
}

/** Settles a sheet that can be read in more than one way. */
export function ImportOptions({ kind }: { kind: ImportKind }): VNode {
  return (
    <div class="stack">
      <div class="fields">
        {kind === 'inspections' ? (
          <SelectField name="dateOrder" label="03/04/2026 means" choices={dateOrders} />
        ) : (
          <SelectField name="application" label="Application" choices={applications} />
        )}
        <SelectField name="decimal" label="1,500 means" choices={decimalMarks} />
        <TextField name="sheet" label="Sheet" placeholder="Its name" />
        <TextField name="encoding" label="Encoding" placeholder="windows-1250" />
        <TextField
          name="fillDown"
          label="Fill down blanks in"
          placeholder={kind === 'inspections' ? 'circuit,date' : 'application,cable'}
        />
      </div>
      <NoteField
        name="column"
        label="Columns that are not recognised"
        hint="One to a line, such as circuit=Feeder."
      />
    </div>
  );
}
