import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { api, asApiError, type ApiError } from '../../api/client.js';
import { capitalise, count } from '../../format/text.js';
import { useMay } from '../../state/session.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { valuesOf } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Notice } from '../../ui/notice.js';
import { Segments } from '../../ui/pickers.js';
import { useFirst } from '../../ui/show-more.js';
import { Loading } from '../../ui/states.js';
import { ImportOptions, importQuery, type ImportKind } from './import-options.js';
import { ImportPreview, type ImportResult } from './import-preview.js';

const kinds = {
  inspections: {
    one: 'inspection',
    needs: 'The sheet needs a column each for the circuit, the date and the insulation resistance.',
  },
  circuits: {
    one: 'circuit',
    needs: 'Each row of a contractor’s circuit schedule becomes an entry in the site file.',
  },
};

interface Attempt {
  file: File;
  query: URLSearchParams;
  result?: ImportResult;
  error?: ApiError;
}

function send(kind: ImportKind, { file, query }: Attempt, dryRun: boolean): Promise<ImportResult> {
  const whole = new URLSearchParams([...query, ['name', file.name], ['dryRun', String(dryRun)]]);
  return api('POST', `imports/${kind}?${whole.toString()}`, file);
}

function Refusal({ error }: { error: ApiError }): VNode {
  const [shown, more] = useFirst(error.problems, 10);
  return (
    <Notice tone="high" role="alert">
      <strong>Nothing was imported.</strong> {shown.length === 0 && error.message}
      <ul class="bullets">
        {shown.map(({ key, line, message }, index) => {
          const place = key ?? (line === undefined ? undefined : `Row ${line}`);
          return <li key={index}>{place ? `${place}: ${message}` : capitalise(message)}</li>;
        })}
      </ul>
      {more}
    </Notice>
  );
}

function Outcome({
  kind,
  result,
  onConfirm,
}: {
  kind: ImportKind;
  result: ImportResult;
  onConfirm: () => Promise<void>;
}): VNode {
  const { dryRun, imported, skipped } = result;
  const amount = count(imported, kinds[kind].one);
  const known = skipped > 0 ? `${count(skipped, 'row is', 'rows are')} already on record.` : '';
  if (!dryRun)
    return (
      <Notice icon="check" role="status">
        Imported {amount}. {known}
      </Notice>
    );
  const confirm = imported > 0 && (
    <Button kind="primary" onClick={onConfirm}>
      Import {amount}
    </Button>
  );
  return (
    <Card
      title={imported > 0 ? 'Preview' : 'Nothing new in this file'}
      hint={`Nothing is saved yet. ${known}`}
      actions={confirm}
      flush
    >
      <ImportPreview result={result} />
    </Card>
  );
}

function Upload({ kind, actions }: { kind: ImportKind; actions: VNode | false }): VNode {
  const options = useRef<HTMLFormElement>(null);
  const [attempt, setAttempt] = useState<Attempt>();

  async function run(next: Attempt, dryRun: boolean): Promise<void> {
    setAttempt(next);
    const outcome = await send(kind, next, dryRun).then(
      (result) => ({ result }),
      (error: unknown) => ({ error: asApiError(error) }),
    );
    // A later file or option has the last word.
    setAttempt((latest) => (latest === next ? { ...next, ...outcome } : latest));
  }

  function preview(file: File | undefined): void {
    if (file && options.current)
      void run({ file, query: importQuery(valuesOf(options.current)) }, true);
  }

  const needsOption = attempt?.error?.problems.some((problem) => 'option' in problem);
  return (
    <>
      <Card title={`Import ${kind}`} hint={kinds[kind].needs} actions={actions}>
        <label class="drop">
          <Icon name={attempt ? 'file' : 'upload'} />
          <strong>{attempt?.file.name ?? 'Choose a file, or drop it here'}</strong>
          <span class="hint">CSV or Excel (.xlsx), up to 10 MB</span>
          <input
            type="file"
            accept=".csv,.tsv,.txt,.xlsx"
            onChange={({ currentTarget }) => {
              preview(currentTarget.files?.[0]);
              // So that the same file can be chosen again once it is mended.
              currentTarget.value = '';
            }}
          />
        </label>
        {attempt?.error && <Refusal error={attempt.error} />}
        <details {...(needsOption && { open: true })}>
          <summary>How to read the sheet</summary>
          <form
            ref={options}
            onChange={() => preview(attempt?.file)}
            onSubmit={(event) => event.preventDefault()}
          >
            <ImportOptions kind={kind} />
          </form>
        </details>
      </Card>
      {attempt && !attempt.result && !attempt.error && <Loading label="Reading the sheet…" />}
      {attempt?.result && (
        <Outcome
          kind={kind}
          result={attempt.result}
          onConfirm={() => run({ file: attempt.file, query: attempt.query }, false)}
        />
      )}
    </>
  );
}

export function Imports(): VNode {
  const [kind, setKind] = useState<ImportKind>('inspections');
  const choices = [
    ['inspections', 'Inspections'],
    ['circuits', 'Circuits'],
  ] as const;
  const picker = useMay('admin') && (
    <Segments label="What to import" choices={choices} value={kind} onChange={setKind} />
  );
  return (
    <div class="narrow column">
      <Upload key={kind} kind={kind} actions={picker} />
    </div>
  );
}
