import type { VNode } from 'preact';
import { api, path } from '../../api/client.js';
import type { AccountView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { refreshSession } from '../../state/session.js';
import { Card } from '../../ui/card.js';
import { FormButton } from '../../ui/dialog.js';
import { TextField } from '../../ui/fields.js';
import type { FormValues } from '../../ui/form.js';
import { toast } from '../../ui/toasts.js';
import { PASSWORD_HINT } from '../access/new-password.js';
import { AccountTable } from './account-table.js';
import { RoleField } from './role-field.js';

const password = { name: 'password', type: 'password', autocomplete: 'new-password' } as const;

export function Users(): VNode {
  const users = useResource<AccountView[]>('users');

  async function finish(request: Promise<unknown>, confirmation: string): Promise<void> {
    await request;
    toast(confirmation);
    users.reload();
    // Admins can change themselves.
    await refreshSession();
  }

  async function change(name: string, values: FormValues): Promise<void> {
    if (Object.keys(values).length === 0) throw new Error('Choose a role, or give a new password.');
    await finish(api('PATCH', path`users/${name}`, values), 'The user is changed.');
  }

  const add = (
    <FormButton
      text="Add a user"
      title="Add a user"
      submitLabel="Add"
      button={{ icon: 'plus' }}
      onSubmit={(values) => finish(api('POST', 'users', values), 'The user is added.')}
    >
      <TextField name="name" label="Name" required />
      <RoleField />
      <TextField {...password} label="Password" hint={PASSWORD_HINT} required />
    </FormButton>
  );
  const actions = ({ name }: AccountView): VNode => (
    <div class="actions">
      <FormButton
        text="Change"
        title={`Change ${name}`}
        submitLabel="Save"
        button={{ kind: 'quiet', label: `Change ${name}` }}
        onSubmit={(values) => change(name, values)}
      >
        <RoleField optional />
        <TextField {...password} label="New password" hint="Leave it empty to keep the old one." />
      </FormButton>
      <FormButton
        text="Remove"
        title={`Remove ${name}?`}
        submitLabel="Remove"
        danger
        button={{ kind: 'quiet', label: `Remove ${name}` }}
        onSubmit={() => finish(api('DELETE', path`users/${name}`), 'The user is removed.')}
      >
        <p>They are signed out everywhere. What they did stays in the audit trail.</p>
      </FormButton>
    </div>
  );
  return (
    <Card title="Users" actions={add} flush>
      <AccountTable what="users" resource={users} actions={actions} />
    </Card>
  );
}
