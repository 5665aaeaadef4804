import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { asApiError } from '../api/client.js';
import { Icon, type IconName } from './icon.js';
import { toast } from './toasts.js';

export interface ButtonProps {
  kind?: 'primary' | 'plain' | 'quiet' | 'danger';
  icon?: IconName;
  /** The name for screen readers, where the text alone is missing or says too little. */
  label?: string;
  disabled?: boolean;
  /** While a returned promise is pending the button is busy, and a failure is shown. */
  onClick: () => unknown;
  children?: ComponentChildren;
}

export function Button(props: ButtonProps): VNode {
  const { kind = 'plain', icon, label, disabled, onClick, children } = props;
  const [busy, setBusy] = useState(false);

  function click(): void {
    if (busy) return;
    const outcome = onClick();
    if (!(outcome instanceof Promise)) return;
    setBusy(true);
    outcome
      .catch((error: unknown) => toast(asApiError(error).message, { failed: true }))
      .finally(() => setBusy(false));
  }

  return (
    <button
      type="button"
      class={`button ${kind}`}
      aria-label={label}
      title={children ? undefined : label}
      aria-busy={busy}
      disabled={disabled}
      onClick={click}
    >
      {busy ? <span class="spinner" /> : icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
