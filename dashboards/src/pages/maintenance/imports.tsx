import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { formFields } from '../../../../src/input/table/asking.js';
import { api, asApiError, type ApiError } from '../../api/client.js';
import type { Problem } from '../../api/types.js';
import { capitalise, count } from '../../format/text.js';
import { useMay } from '../../state/session.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { CheckField } from '../../ui/fields.js';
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
    needs:
      'The sheet needs a column each for the circuit, the date and the insulation resistance. A column or a tab for each year will do too.',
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
  /** The preview of an import of which it is not known whether it went through. */
  unanswered?: ImportResult;
}

type Answer = Pick<Attempt, 'result' | 'error' | 'unanswered'>;

function send(kind: ImportKind, { file, query }: Attempt, dryRun: boolean): Promise<Answer> {
  const whole = new URLSearchParams([...query, ['name', file.name], ['dryRun', String(dryRun)]]);
  return api<ImportResult>('POST', `imports/${kind}?${whole.toString()}`, file).then(
    (result) => ({ result }),
    (error: unknown) => ({ error: asApiError(error) }),
  );
}

/** An import is one transaction, so a second preview shows whether it took place. */
async function findOut(
  kind: ImportKind,
  attempt: Attempt,
  previewed: ImportResult,
  error: ApiError,
): Promise<Answer> {
  const { result } = await send(kind, attempt, true);
  if (!result) return { unanswered: previewed, error };
  return result.imported === 0 ? { result: { ...previewed, dryRun: false } } : { result, error };
}

async function save(kind: ImportKind, attempt: Attempt, previewed: ImportResult): Promise<Answer> {
  const answer = await send(kind, attempt, false);
  // Only a list of mistakes is sure to be the service's own refusal.
  if (!answer.error || answer.error.problems.length > 0) return answer;
  return findOut(kind, attempt, previewed, answer.error);
}

function Problems({ problems }: { problems: Problem[] }): VNode {
  const [shown, more] = useFirst(problems, 10);
  return (
    <>
      <ul class="bullets">
        {shown.map(({ key, line, message }, index) => {
          const field = Object.entries(formFields).find(([name]) => name === key)?.[1].label;
          const place = field ?? key ?? (line === undefined ? undefined : `Row ${line}`);
          return <li key={index}>{place ? `${place}: ${message}` : capitalise(message)}</li>;
        })}
      </ul>
      {more}
    </>
  );
}

function Refusal({ error }: { error: ApiError }): VNode {
  return (
    <Notice tone="high" role="alert">
      <strong>Nothing was imported.</strong> {error.problems.length === 0 && error.message}
      <Problems problems={error.problems} />
    </Notice>
  );
}

function LeftOut({ result: { dryRun, leftOut, problems } }: { result: ImportResult }): VNode {
  return (
    <Notice tone="high">
      <strong>
        {dryRun ? `${count(leftOut, 'row')} will be` : count(leftOut, 'row was', 'rows were')} left
        out.
      </strong>
      <Problems problems={problems} />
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
  const withdrawn = 'withdrawn' in result ? result.withdrawn : 0;
  const known = [
    skipped > withdrawn && `${count(skipped - withdrawn, 'row is', 'rows are')} already on record.`,
    withdrawn > 0 && `${count(withdrawn, 'row was', 'rows were')} withdrawn earlier.`,
  ]
    .filter(Boolean)
    .join(' ');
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

  async function run(from: Attempt, ask: (attempt: Attempt) => Promise<Answer>): Promise<void> {
    const next = { file: from.file, query: from.query };
    setAttempt(next);
    const answer = await ask(next);
    // A later file or option has the last word.
    setAttempt((latest) => (latest === next ? { ...next, ...answer } : latest));
  }

  function preview(file: File | undefined): void {
    if (!file || !options.current) return;
    const query = importQuery(valuesOf(options.current));
    void run({ file, query }, (next) => send(kind, next, true));
  }

  const { result, error, unanswered } = attempt ?? {};
  const needsOption = (error ?? result)?.problems.some((problem) => 'option' in problem);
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
        {error && !unanswered && <Refusal error={error} />}
        {attempt && error && unanswered && (
          <Notice tone="high" role="alert">
            <strong>It is not known whether the import went through.</strong> {error.message}
            <div class="actions">
              <Button
                onClick={() => run(attempt, (next) => findOut(kind, next, unanswered, error))}
              >
                Find out
              </Button>
            </div>
          </Notice>
        )}
        <form
          ref={options}
          class="stack"
          onChange={() => preview(attempt?.file)}
          onSubmit={(event) => event.preventDefault()}
        >
          <CheckField name="skipBadRows" label="Skip bad rows, and import the rest" />
          <details {...(needsOption && { open: true })}>
            <summary>How to read the sheet</summary>
            <ImportOptions kind={kind} />
          </details>
        </form>
      </Card>
      {attempt && !result && !error && <Loading label="Reading the sheet…" />}
      {result && result.leftOut > 0 && <LeftOut result={result} />}
      {attempt && result && (
        <Outcome
          kind={kind}
          result={result}
          onConfirm={() => run(attempt, (next) => save(kind, next, result))}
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
