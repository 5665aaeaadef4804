import type { Entry } from '../../../../src/site/circuit-entry.js';
import type { SiteSettings } from '../../api/types.js';
import type { Format } from '../../format/use-format.js';
import { freeId, idsAt, valueAt } from '../../site-edit/settings.js';
import { confirmEdits, editInDialog } from '../../site-edit/site-form.js';
import type { FormValues } from '../../ui/form.js';
import { CircuitFields } from './circuit-fields.js';
import { entryAfter, fieldOf } from './circuit-questions.js';

/** A circuit and a zone cannot share an id. */
export function takenIds(settings: SiteSettings): string[] {
  return [...idsAt(settings, ['circuits']), ...idsAt(settings, ['zones'])];
}

export function entryAt(settings: SiteSettings, id: string): Entry {
  return (valueAt(settings, ['circuits', id]) ?? {}) as Entry;
}

export function nameOf(entry: Entry, id: string): string {
  return String((entry.name as string | number | undefined) ?? id);
}

/** Without an id, it adds a circuit. */
export function editCircuit(settings: SiteSettings, format: Format, id?: string): void {
  const entry = id === undefined ? {} : entryAt(settings, id);
  const at = ({ name, application }: FormValues): string[] => [
    'circuits',
    id ?? freeId(name ?? application ?? '', takenIds(settings), 'circuit'),
  ];
  editInDialog(id === undefined ? 'Add a circuit' : `Change ${nameOf(entry, id)}`, {
    settings,
    at,
    fieldOf,
    edits: (values) => [{ path: at(values), value: entryAfter(entry, values, format) }],
    children: <CircuitFields entry={entry} />,
  });
}

export function removeCircuit(settings: SiteSettings, id: string): void {
  const title = `Remove ${nameOf(entryAt(settings, id), id)}`;
  confirmEdits(title, { settings, edits: [{ path: ['circuits', id] }] });
}
