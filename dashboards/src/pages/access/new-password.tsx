import type { VNode } from 'preact';
import { ApiError } from '../../api/client.js';
import { TextField } from '../../ui/fields.js';
import type { FormValues } from '../../ui/form.js';

export const PASSWORD_HINT = 'At least 10 characters.';

export function NewPasswordFields(): VNode {
  const common = { type: 'password', autocomplete: 'new-password', required: true } as const;
  return (
    <>
      <TextField name="password" label="New password" hint={PASSWORD_HINT} {...common} />
      <TextField name="repeated" label="Repeat the password" {...common} />
    </>
  );
}

/** The values without the repetition. Throws if the two passwords differ. */
export function withConfirmedPassword({ repeated, ...values }: FormValues): FormValues {
  if (repeated === values.password) return values;
  const message = 'The two passwords differ.';
  throw new ApiError(message, [{ key: 'repeated', message }]);
}
