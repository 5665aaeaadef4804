import type { VNode } from 'preact';
import type { Choice } from './fields.js';
import { useFieldProblem, type FormValues } from './form.js';

interface Props {
  name: string;
  label: string;
  hint?: string;
  choices: readonly Choice[];
  initial?: readonly string[];
}

/** Any number of a list. `checkedIn` gives those that are ticked. */
export function CheckGroup({ name, label, hint, choices, initial = [] }: Props): VNode {
  const problem = useFieldProblem(name);
  return (
    <fieldset class="check-group" name={name} tabIndex={-1}>
      <legend>{label}</legend>
      <div>
        {choices.map(([value, text]) => (
          <label key={value} class="check">
            <input
              type="checkbox"
              name={`${name}:${value}`}
              defaultChecked={initial.includes(value)}
            />
            {text}
          </label>
        ))}
      </div>
      {problem ? (
        <p class="field-problem" role="alert">
          {problem}
        </p>
      ) : (
        hint && <p class="hint">{hint}</p>
      )}
    </fieldset>
  );
}

export function checkedIn(values: FormValues, name: string): string[] {
  const prefix = `${name}:`;
  return Object.keys(values).flatMap((key) =>
    key.startsWith(prefix) ? key.slice(prefix.length) : [],
  );
}
