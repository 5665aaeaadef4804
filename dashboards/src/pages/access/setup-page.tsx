import type { VNode } from 'preact';
import { signIn } from '../../state/session.js';
import { TextField } from '../../ui/fields.js';
import { Form, type FormValues } from '../../ui/form.js';
import { AccessFrame } from './access-frame.js';
import { NewPasswordFields, withConfirmedPassword } from './new-password.js';

export const LINK_USED = 'This set-up link has been used: there is an admin already.';

export function SetupPage({ code }: { code: string }): VNode {
  async function createAdmin(values: FormValues): Promise<void> {
    await signIn('setup', { ...withConfirmedPassword(values), code });
  }

  return (
    <AccessFrame title="Create the first admin">
      <p class="muted">This account manages the site and adds everyone else.</p>
      <Form submitLabel="Create and sign in" onSubmit={createAdmin}>
        <TextField name="name" label="Name" autocomplete="username" required />
        <NewPasswordFields />
      </Form>
    </AccessFrame>
  );
}
