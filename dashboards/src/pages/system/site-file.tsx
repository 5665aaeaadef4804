import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { api } from '../../api/client.js';
import type { SiteFileView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { count } from '../../format/text.js';
import { useStore } from '../../state/store.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { FormButton } from '../../ui/dialog.js';
import { Notice } from '../../ui/notice.js';
import { useFirst } from '../../ui/show-more.js';
import { Loaded } from '../../ui/states.js';
import { toast } from '../../ui/toasts.js';
import { CodeEditor, goToLine } from './code-editor.js';
import { draftStore, useValidation, type Validation } from './site-file-draft.js';

function Mistakes(props: Validation & { onPick: (line: number) => void }): VNode {
  const { pending, problems, onPick } = props;
  const [shown, more] = useFirst(problems, 20);
  const verdict = problems.length === 0 ? 'No mistakes' : count(problems.length, 'mistake');
  return (
    <div class="stack tight mistakes">
      <h3 aria-live="polite">{pending ? 'Checking…' : verdict}</h3>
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
  const validation = useValidation(text);
  const area = useRef<HTMLTextAreaElement>(null);

  function dropDraft(): void {
    draftStore.set(undefined);
    reload();
  }

  async function apply(): Promise<void> {
    await api('PUT', 'site/file', { text, revision });
    toast('The site file is applied.');
    dropDraft();
  }

  const ready = draft && !validation.pending && validation.problems.length === 0;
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
      <Button kind="primary" disabled={!ready} onClick={apply}>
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
  const resource = useResource<SiteFileView>('site/file');
  return (
    <Loaded resource={resource}>{(file) => <Editor file={file} reload={resource.reload} />}</Loaded>
  );
}
