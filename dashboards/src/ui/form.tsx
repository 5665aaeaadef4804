import { createContext, type ComponentChildren, type VNode } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { asApiError, type ApiError } from '../api/client.js';
import type { Problem } from '../api/types.js';
import { capitalise, wordsOf } from '../format/text.js';
import { Button } from './button.js';
import { Notice } from './notice.js';

/** What was typed, by field name. Empty fields are left out. */
export type FormValues = Partial<Record<string, string>>;

const FieldProblems = createContext<Problem[]>([]);

export function useFieldProblem(name: string): string | undefined {
  const problem = useContext(FieldProblems).find(({ key }) => key === name);
  return problem && capitalise(problem.message);
}

export interface FormProps {
  submitLabel: string;
  danger?: boolean;
  onSubmit: (values: FormValues) => Promise<unknown>;
  onCancel?: () => void;
  /** Called whenever a field changes. */
  onInput?: (values: FormValues) => void;
  children?: ComponentChildren;
}

export function valuesOf(form: HTMLFormElement): FormValues {
  const filled = [...new FormData(form)].filter(([, value]) => value !== '');
  return Object.fromEntries(filled) as FormValues;
}

/** Puts each problem beside its field, and the rest above the buttons. */
function placeProblems(form: HTMLFormElement, error: ApiError): [Problem[], string[]] {
  const fieldOf = ({ key }: Problem): unknown => form.elements.namedItem(key ?? '');
  const placed = error.problems.filter(fieldOf);
  const first = placed[0] && fieldOf(placed[0]);
  if (first instanceof HTMLElement) {
    first.closest('details')?.setAttribute('open', '');
    first.focus();
  }
  const others = error.problems
    .filter((problem) => !placed.includes(problem))
    .map(({ key, message }) => (key ? `${wordsOf(key)}: ${message}` : capitalise(message)));
  return [placed, error.problems.length > 0 ? others : [error.message]];
}

/** What was typed stays when the service refuses it. */
export function Form(props: FormProps): VNode {
  const { submitLabel, danger, onSubmit, onCancel, onInput, children } = props;
  const [busy, setBusy] = useState(false);
  const [[problems, messages], setRefusal] = useState<[Problem[], string[]]>([[], []]);

  async function submit(form: HTMLFormElement): Promise<void> {
    setBusy(true);
    setRefusal([[], []]);
    try {
      await onSubmit(valuesOf(form));
    } catch (error) {
      setRefusal(placeProblems(form, asApiError(error)));
    }
    setBusy(false);
  }

  return (
    <form
      class="stack"
      onInput={({ currentTarget }) => onInput?.(valuesOf(currentTarget))}
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) void submit(event.currentTarget);
      }}
    >
      <FieldProblems.Provider value={problems}>{children}</FieldProblems.Provider>
      {messages.map((message) => (
        <Notice key={message} tone="critical" role="alert">
          {message}
        </Notice>
      ))}
      <div class="actions form-actions">
        <button type="submit" class={danger ? 'button danger' : 'button primary'} aria-busy={busy}>
          {busy && <span class="spinner" />}
          {submitLabel}
        </button>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
      </div>
    </form>
  );
}
