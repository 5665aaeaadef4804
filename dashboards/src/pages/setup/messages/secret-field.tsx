import type { VNode } from 'preact';
import type { Edit, SiteSettings } from '../../../api/types.js';
import { fieldEdits, textAt, type KeyPath } from '../../../site-edit/settings.js';
import { CheckField, TextField } from '../../../ui/fields.js';
import type { FormValues } from '../../../ui/form.js';

export interface SecretProps {
  name: string;
  label: string;
  hint?: string;
  required?: boolean;
  /** An address is typed in the open, as a slip in it would not show otherwise. */
  isAddress?: boolean;
  /** What the settings hold for it: a mask, a `${VARIABLE}`, or nothing. */
  saved: string | undefined;
}

export function savedAt(settings: SiteSettings, at: KeyPath, name: string): string | undefined {
  return textAt(settings, [...at, ...name.split('.')]);
}

/** A saved secret never comes back to the browser. It stays unless another is typed. */
export function SecretField({ saved, isAddress, required, hint, ...field }: SecretProps): VNode {
  const source = saved?.startsWith('${')
    ? `It comes from ${saved}.`
    : 'It is saved, and not shown.';
  return (
    <>
      <TextField
        {...field}
        type={isAddress ? 'text' : 'password'}
        autocomplete={isAddress ? 'off' : 'new-password'}
        required={required && saved === undefined}
        hint={saved === undefined ? hint : `${source} Leave this empty to keep it.`}
      />
      {saved !== undefined && !required && (
        <CheckField
          name={`remove ${field.name}`}
          label={`Remove the saved ${field.label.toLowerCase()}`}
        />
      )}
    </>
  );
}

export function secretEdits(at: KeyPath, names: readonly string[], values: FormValues): Edit[] {
  const touched = names.filter((name) => values[name]?.trim() || values[`remove ${name}`]);
  return fieldEdits(at, touched, values);
}
