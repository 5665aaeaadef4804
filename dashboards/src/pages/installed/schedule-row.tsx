import type { VNode } from 'preact';
import { withValues } from '../../../../src/site/circuit-entry.js';
import { api, ApiError, asApiError } from '../../api/client.js';
import type { Remark, SiteSettings } from '../../api/types.js';
import { capitalise } from '../../format/text.js';
import { useFormat, type Format } from '../../format/use-format.js';
import { Badge, type Look } from '../../ui/badge.js';
import { Button } from '../../ui/button.js';
import { askInDialog } from '../../ui/dialog.js';
import type { Choice } from '../../ui/fields.js';
import { entryAt, nameOf } from './circuit-dialogs.js';
import { CircuitFields } from './circuit-fields.js';
import { entryAfter, fieldOf, labelOf } from './circuit-questions.js';
import { entryText } from './entry-words.js';
import { editOf, guessesOf, problemsOf, type Action, type PlannedRow } from './schedule-plan.js';

interface Props {
  row: PlannedRow;
  settings: SiteSettings;
  onChange: (row: PlannedRow) => void;
}

const looks = {
  guess: { label: 'Guess', tone: 'medium', icon: 'notice' },
  mistake: { label: 'Mistake', tone: 'high', icon: 'warning' },
  namesake: { label: 'Same name', tone: 'medium', icon: 'notice' },
  change: { label: 'Change', tone: 'low', icon: 'info' },
} satisfies Record<string, Look>;

function editRow({ row, settings, onChange }: Props, format: Format): void {
  const { path, value } = editOf(row, settings);
  // A bad value that the form has no field for could never be mended.
  const unmendable = problemsOf(row).filter(({ key }) => key !== '' && !fieldOf(key));
  const entry = withValues(
    value,
    Object.fromEntries(unmendable.map(({ key }) => [key, undefined])),
  );
  const guesses = guessesOf(row).map(({ key, message }) => ({
    key,
    message: `A guess: ${message}.`,
  }));
  askInDialog({
    title: `Row ${row.read.row} of the schedule`,
    submitLabel: 'Keep',
    children: <CircuitFields entry={entry} remarks={[...problemsOf(row), ...guesses]} />,
    onSubmit: async (typed) => {
      const edited = entryAfter(entry, typed, format);
      const request = { revision: settings.revision, edits: [{ path, value: edited }] };
      await api('POST', 'site/settings/preview', request).catch((error: unknown) => {
        const { message, problems } = asApiError(error);
        const placed = problems.map(({ key = '', message }) => {
          const below = key.replace(`${path.join('.')}.`, '');
          return { key: fieldOf(below) ?? below, message };
        });
        throw new ApiError(message, placed);
      });
      onChange({ ...row, edited });
    },
  });
}

function Marks({ row, settings }: Omit<Props, 'onChange'>): VNode {
  const { read, action, edited } = row;
  const marked = (look: Look, remarks: Remark[]): [Look, string][] =>
    remarks.map(({ message }) => [look, capitalise(message).replace(/[^.?]$/, '$&.')]);
  const changes = action === 'add' || edited ? [] : read.changes;
  const said = (value: unknown): string => (value === true ? 'yes' : String(value));
  const marks = [...marked(looks.mistake, problemsOf(row)), ...marked(looks.guess, guessesOf(row))];
  const differences = changes.map(
    ({ key, from, to }) =>
      `${labelOf(key)}: ${said(to ?? 'no')}${from === null ? '' : ` (now ${said(from)})`}`,
  );
  if (differences.length > 0) marks.push([looks.change, `${differences.join('. ')}.`]);
  if (read.namesake !== undefined) {
    const name = nameOf(entryAt(settings, read.namesake), read.namesake);
    marks.unshift([looks.namesake, `The site has “${name}” already. Say whether this is another.`]);
  }
  return (
    <>
      {marks.map(([look, text]) => (
        <p key={text} class="row-mark small">
          <Badge {...look} /> <span>{text}</span>
        </p>
      ))}
    </>
  );
}

function choicesFor({ read, oldId }: PlannedRow): Choice<Action>[] {
  if (oldId === undefined) {
    return [
      ['add', 'Add'],
      ['skip', 'Leave out'],
    ];
  }
  const update: Choice<Action>[] = read.changes.length > 0 ? [['update', 'Take the changes']] : [];
  const add: Choice<Action>[] = read.skipped ? [] : [['add', 'Add as another']];
  return [...update, ...add, ['skip', read.changes.length > 0 ? 'Leave as it is' : 'No change']];
}

export function ScheduleRow(props: Props): VNode {
  const { row, settings, onChange } = props;
  const format = useFormat();
  const entry = row.edited ?? row.read.entry;
  const name = nameOf(entry, row.read.id || `Row ${row.read.row}`);
  const hasMistake = problemsOf(row).length > 0;
  const choose = (action: string): void => {
    // An edit was made for one circuit: the new one, or the one that is there.
    const staysOwn = row.oldId === undefined || action === row.action;
    onChange({ ...row, action: action as Action, edited: staysOwn ? row.edited : undefined });
  };
  return (
    <li class="entry-row">
      <div>
        <h3>
          {name} <span class="hint">Row {row.read.row}</span>
        </h3>
        <p class="small muted">{entryText({ application: row.read.application, ...entry })}</p>
        <Marks row={row} settings={settings} />
      </div>
      <div class="actions">
        {!hasMistake && (
          <select
            aria-label={`What to do with ${name}`}
            value={row.action}
            onChange={({ currentTarget }) => choose(currentTarget.value)}
          >
            {choicesFor(row).map(([action, label]) => (
              <option key={action} value={action}>
                {label}
              </option>
            ))}
          </select>
        )}
        <Button
          label={`${hasMistake ? 'Mend' : 'Edit'} ${name}`}
          disabled={row.action === 'skip' && !hasMistake}
          onClick={() => editRow(props, format)}
        >
          {hasMistake ? 'Mend' : 'Edit'}
        </Button>
      </div>
    </li>
  );
}
