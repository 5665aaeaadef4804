import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { api } from '../../api/client.js';
import type { SiteFileView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { count } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { useLive } from '../../state/live.js';
import { useStore } from '../../state/store.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { askInDialog, FormButton } from '../../ui/dialog.js';
import { Notice } from '../../ui/notice.js';
import { useFirst } from '../../ui/show-more.js';
import { Loaded } from '../../ui/states.js';
import { toast } from '../../ui/toasts.js';
import { CodeEditor, goToLine } from './code-editor.js';
import { checkText, draftStore, useValidation, type Validation } from './site-file-draft.js';

function verdictOf({ pending, trouble, problems, losses }: Validation): string {
  if (pending) return 'Checking…';
  if (trouble) return 'Not checked';
  if (problems.length > 0) return count(problems.length, 'mistake');
  return losses.length > 0 ? 'It can be applied, at a loss' : 'No mistakes';
}

function Losses({ losses }: { losses: string[] }): VNode {
  return (
    <>
      {losses.map((loss) => (
        <Notice key={loss} tone="medium">
          {loss}
        </Notice>
      ))}
    </>
  );
}

function NotInEffect({ file: { inEffect, reloadFailure } }: { file: SiteFileView }): VNode | null {
  const format = useFormat();
  if (inEffect && !reloadFailure) return null;
  return (
    <Notice tone="medium" role="alert">
      <p>
        {inEffect
          ? 'The file on disk is again the one that runs. Apply it to clear the alarm.'
          : 'This is the file on disk, and it differs from the one that runs. It takes effect when you apply it, or at the next start.'}
      </p>
      {reloadFailure && (
        <p>
          A reload was refused on {format.dateTime(reloadFailure.time)}:{' '}
          {reloadFailure.message.split('\n')[0]}
        </p>
      )}
    </Notice>
  );
}

function Mistakes(props: Validation & { onPick: (line: number) => void }): VNode {
  const { trouble, problems, losses, onPick } = props;
  const [shown, more] = useFirst(problems, 20);
  return (
    <div class="stack tight mistakes">
      <h3 aria-live="polite">{verdictOf(props)}</h3>
      {trouble && <Notice tone="unknown">{trouble} Your text is kept.</Notice>}
      <Losses losses={losses} />
      {problems.length === 0 && (
        <p class="hint">The file is checked as you type. One with mistakes cannot be applied.</p>
      )}
      {shown.map(({ line, key, message }, index) => (
        <Notice key={index} tone="critical">
          {line !== undefined && (
            <button type="button" class="link" onClick={() => onPick(line)}>
              Line {line}
            </button>
          )}{' '}
          {key && <code>{key}</code>}
          <p>{message}</p>
        </Notice>
      ))}
      {more}
    </div>
  );
}

function Editor({ file, reload }: { file: SiteFileView; reload: () => void }): VNode {
  const draft = useStore(draftStore);
  // A text area knows only one kind of line ending.
  const saved = file.text.replace(/\r\n?/g, '\n');
  const { text, revision } = draft ?? { text: saved, revision: file.revision };
  const validation = useValidation(text, `${file.revision} ${file.inEffect}`);
  const area = useRef<HTMLTextAreaElement>(null);

  function dropDraft(): void {
    draftStore.set(undefined);
    reload();
  }

  // After a save whose answer was lost, the draft turns out to be the saved file.
  useEffect(() => {
    if (draft?.text === saved) draftStore.set(undefined);
  }, [draft, saved]);

  async function apply(): Promise<void> {
    await api('PUT', 'site/file', { text, revision }).finally(reload);
    toast('The site file is applied.');
    draftStore.set(undefined);
  }

  /** Checked anew, as the last check may have failed, or been of another running site. */
  async function askOrApply(): Promise<void> {
    const { losses } = await checkText(text);
    if (losses.length === 0) return apply();
    askInDialog({
      title: 'Apply it all the same?',
      submitLabel: 'Apply',
      danger: true,
      onSubmit: apply,
      children: <Losses losses={losses} />,
    });
  }

  const isWanted = draft !== undefined || !file.inEffect || file.reloadFailure !== null;
  const ready = isWanted && !validation.pending && validation.problems.length === 0;
  const actions = (
    <>
      <FormButton
        text="Discard changes"
        title="Discard your changes?"
        submitLabel="Discard"
        danger
        button={{ disabled: !draft }}
        onSubmit={() => Promise.resolve().then(dropDraft)}
      />
      <Button kind="primary" disabled={!ready} onClick={askOrApply}>
        Save and apply
      </Button>
    </>
  );
  return (
    <Card
      title={file.name}
      hint={`It applies without a restart. The file that it replaces is kept as ${file.name}.previous.`}
      actions={actions}
    >
      <NotInEffect file={file} />
      {revision !== file.revision && (
        <Notice tone="medium" role="alert">
          Someone else has changed the file since you began. Copy your changes, then discard them to
          load the new file.
        </Notice>
      )}
      <div class="site-file">
        <CodeEditor
          label="Site file"
          text={text}
          area={area}
          markedLines={new Set(validation.problems.map(({ line }) => line))}
          onChange={(typed) =>
            draftStore.set(typed === saved ? undefined : { text: typed, revision })
          }
        />
        <Mistakes
          {...validation}
          onPick={(line) => {
            if (area.current) goToLine(area.current, line);
          }}
        />
      </div>
    </Card>
  );
}

export function SiteFile(): VNode {
  // A refused reload brings no new site, only its alarm.
  const revision = useLive(({ alarms }) => alarms.find(({ kind }) => kind === 'reload-failed')?.id);
  const resource = useResource<SiteFileView>('site/file', { revision });
  return (
    <Loaded resource={resource}>{(file) => <Editor file={file} reload={resource.reload} />}</Loaded>
  );
}
