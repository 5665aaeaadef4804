// A contractor's schedule: read, reviewed row by row, and then written to the site file.
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { api, asApiError, type ApiError } from '../../api/client.js';
import type { SchedulePreview, SiteSettings } from '../../api/types.js';
import { count } from '../../format/text.js';
import { confirmEdits } from '../../site-edit/site-form.js';
import { Store, useStore } from '../../state/store.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { valuesOf } from '../../ui/form.js';
import { Notice } from '../../ui/notice.js';
import { useFirst } from '../../ui/show-more.js';
import { Loading } from '../../ui/states.js';
import { ImportOptions, importQuery } from '../maintenance/import-options.js';
import { Refusal, SheetPicker } from '../maintenance/sheet-parts.js';
import {
  editOf,
  guessesOf,
  isTaken,
  planOf,
  problemsOf,
  type PlannedRow,
} from './schedule-plan.js';
import { ScheduleRow } from './schedule-row.js';

interface Upload {
  file: File;
  /** As they were when the sheet was compared with them, so that no later change is overwritten. */
  settings: SiteSettings;
  preview?: SchedulePreview;
  rows: PlannedRow[];
  error?: ApiError;
}

// Outside the page, so that a look at another step does not undo a review.
const uploadStore = new Store<Upload | undefined>(undefined);

async function read(file: File, query: URLSearchParams, settings: SiteSettings): Promise<void> {
  const started: Upload = { file, settings, rows: [] };
  uploadStore.set(started);
  query.set('name', file.name);
  const answer = await api<SchedulePreview>(
    'POST',
    `imports/circuits/preview?${query.toString()}`,
    file,
  ).then(
    (preview) => ({ preview, rows: planOf(preview, settings) }),
    (error: unknown) => ({ error: asApiError(error) }),
  );
  // A later file or option has the last word.
  if (uploadStore.value === started) uploadStore.set({ ...started, ...answer });
}

function changeRow(changed: PlannedRow): void {
  const upload = uploadStore.value;
  const rows = upload?.rows.map((row) => (row.read === changed.read ? changed : row)) ?? [];
  uploadStore.set(upload && { ...upload, rows });
}

function saveLabel(taken: readonly PlannedRow[]): string {
  const added = taken.filter(({ action }) => action === 'add').length;
  const changed = taken.length - added;
  if (added === 0) return `Change ${count(changed, 'circuit')}`;
  return `Add ${count(added, 'circuit')}${changed > 0 ? ` and change ${changed}` : ''}`;
}

function Review({ upload: { settings, preview, rows } }: { upload: Upload }): VNode {
  const [shown, more] = useFirst(rows, 100);
  const taken = rows.filter(isTaken);
  const guesses = taken.flatMap(guessesOf).length;
  const bad = rows.filter((row) => problemsOf(row).length > 0).length;
  const label = saveLabel(taken);
  const discard = (): void => uploadStore.set(undefined);
  const save = (): void => {
    const edits = taken.map((row) => editOf(row, settings));
    confirmEdits(label, { settings, edits, onSaved: discard });
  };
  const hint = `Nothing is saved yet. ${guesses > 0 ? `Check ${count(guesses, 'guess', 'guesses')}.` : ''}`;
  return (
    <Card title="Preview" hint={hint} flush>
      {preview?.notes.map((note) => (
        <Notice key={note}>{note}</Notice>
      ))}
      <ul aria-label="Rows of the schedule">
        {shown.map((row) => (
          <ScheduleRow key={row.read.row} row={row} settings={settings} onChange={changeRow} />
        ))}
      </ul>
      {more}
      {bad > 0 && (
        <Notice tone="high">
          {count(bad, 'row has', 'rows have')} a mistake, and will be left out unless mended.
        </Notice>
      )}
      <div class="actions review-actions">
        {taken.length > 0 ? (
          <Button kind="primary" onClick={save}>
            {label}
          </Button>
        ) : (
          <p class="muted">There is nothing to add or change.</p>
        )}
        <Button onClick={discard}>Discard</Button>
      </div>
    </Card>
  );
}

export function Schedule({ settings }: { settings: SiteSettings }): VNode {
  const upload = useStore(uploadStore);
  const options = useRef<HTMLFormElement>(null);
  function preview(file: File | undefined): void {
    if (file && options.current) void read(file, importQuery(valuesOf(options.current)), settings);
  }
  const review = useRef<HTMLDivElement>(null);
  // On a phone the preview would come out of sight, as if nothing had happened.
  useEffect(() => {
    if (!upload?.preview?.needsOption) review.current?.scrollIntoView();
  }, [upload?.preview && upload.file]);
  const needsOption =
    upload?.preview?.needsOption ?? upload?.error?.problems.some((problem) => 'option' in problem);
  return (
    <>
      <Card
        title="The contractor’s schedule"
        hint="As it comes, in English or German. A newer one offers its changes."
      >
        <SheetPicker file={upload?.file} onPick={preview} />
        {upload?.error && <Refusal error={upload.error} />}
        <form
          ref={options}
          onChange={() => preview(upload?.file)}
          onSubmit={(event) => event.preventDefault()}
        >
          <details {...(needsOption && { open: true })}>
            <summary>How to read the sheet</summary>
            <ImportOptions kind="circuits" />
          </details>
        </form>
      </Card>
      {upload && !upload.preview && !upload.error && <Loading label="Reading the sheet…" />}
      {upload?.preview && (
        <div ref={review}>
          <Review upload={upload} />
        </div>
      )}
    </>
  );
}
