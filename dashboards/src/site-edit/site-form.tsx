// The forms by which the site file is changed. Each shows what it will do before it does it.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { ApiError, asApiError } from '../api/client.js';
import type { Edit, SiteSettings } from '../api/types.js';
import { openDialog } from '../ui/dialog.js';
import { Form, type FormValues } from '../ui/form.js';
import { Notice } from '../ui/notice.js';
import { Loading } from '../ui/states.js';
import { toast } from '../ui/toasts.js';
import { ChangePreview } from './change-preview.js';
import type { KeyPath } from './settings.js';
import { useSiteEdit } from './use-site-edit.js';

export interface SiteFormProps {
  settings: SiteSettings;
  /** Fields are named by their keys below this, so that each mistake finds its field. */
  at?: KeyPath | ((values: FormValues) => KeyPath);
  /** For a mistake whose field has another name. It gets the key below `at`. */
  fieldOf?: (key: string) => string | undefined;
  /** It may throw an ApiError whose problems name fields. */
  edits: (values: FormValues) => Edit[] | Promise<Edit[]>;
  /** Of the first step. The second is always "Apply". */
  submitLabel?: string;
  onSaved?: (settings: SiteSettings, values: FormValues) => unknown;
  onCancel?: () => void;
  children?: ComponentChildren;
}

function byField(error: ApiError, at: KeyPath, fieldOf: SiteFormProps['fieldOf']): ApiError {
  const prefix = at.map((step) => `${step}.`).join('');
  const problems = error.problems.map(({ key = '', message }) => {
    const below = `${key}.`.startsWith(prefix) ? key.slice(prefix.length) : key;
    return { key: fieldOf?.(below) ?? below, message };
  });
  return new ApiError(error.message, problems);
}

export function SiteForm(props: SiteFormProps): VNode {
  const { settings, at = [], fieldOf, edits, submitLabel = 'Save', onSaved, onCancel } = props;
  const { preview, submit, dropPreview } = useSiteEdit(settings);

  async function send(values: FormValues): Promise<void> {
    const saved = await submit(await edits(values)).catch((error: unknown) => {
      throw byField(asApiError(error), typeof at === 'function' ? at(values) : at, fieldOf);
    });
    if (!saved) return;
    toast(saved.revision === settings.revision ? 'Nothing was changed.' : 'Saved.');
    await onSaved?.(saved, values);
  }

  return (
    <Form
      submitLabel={preview ? 'Apply' : submitLabel}
      danger={preview && (preview.losses.length > 0 || preview.conflict !== null)}
      onSubmit={send}
      onInput={dropPreview}
      onCancel={onCancel}
    >
      {props.children}
      <div class="change-status" aria-live="polite">
        {preview && <ChangePreview preview={preview} />}
      </div>
    </Form>
  );
}

/** A SiteForm in a dialog, which closes once the change is applied. */
export function editInDialog(title: string, form: Omit<SiteFormProps, 'onCancel'>): void {
  openDialog(title, (close) => (
    <SiteForm
      {...form}
      onCancel={close}
      onSaved={(saved, values) => {
        close();
        return form.onSaved?.(saved, values);
      }}
    />
  ));
}

interface ConfirmProps {
  settings: SiteSettings;
  edits: Edit[];
  onSaved?: (settings: SiteSettings) => unknown;
}

function Confirm({ settings, edits, onSaved, close }: ConfirmProps & { close: () => void }): VNode {
  const { preview, submit } = useSiteEdit(settings);
  const [refusal, setRefusal] = useState<ApiError>();

  async function send(): Promise<void> {
    const saved = await submit(edits);
    if (!saved) return;
    close();
    toast('Saved.');
    await onSaved?.(saved);
  }
  useEffect(() => {
    send().catch((error: unknown) => setRefusal(asApiError(error)));
  }, []);

  if (refusal) {
    const reasons = refusal.problems.map(({ key, message }) =>
      key ? `${key}: ${message}` : message,
    );
    return (
      <Notice tone="critical" role="alert">
        <p>Nothing was changed.</p>
        {(reasons.length > 0 ? reasons : [refusal.message]).map((reason) => (
          <p key={reason}>{reason}</p>
        ))}
      </Notice>
    );
  }
  if (!preview) return <Loading />;
  return (
    <Form submitLabel="Apply" danger={preview.losses.length > 0} onSubmit={send} onCancel={close}>
      <ChangePreview preview={preview} />
    </Form>
  );
}

/** For a change that needs no fields, such as a removal: shows what it will do, and asks. */
export function confirmEdits(title: string, change: ConfirmProps): void {
  openDialog(title, (close) => <Confirm {...change} close={close} />);
}
