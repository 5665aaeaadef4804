import type { VNode } from 'preact';

import { api, path } from '../../api/client.js';
import type { AccountView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { Card } from '../../ui/card.js';
import { Copyable } from '../../ui/copyable.js';
import { FormButton, openDialog } from '../../ui/dialog.js';
import { TextField } from '../../ui/fields.js';
import type { FormValues } from '../../ui/form.js';
import { AccountTable } from './account-table.js';
import { RoleField } from './role-field.js';

export function Tokens(): VNode {
  const tokens = useResource<AccountView[]>('tokens');

  async function create(values: FormValues): Promise<void> {
    const { token } = await api<{ token: string }>('POST', 'tokens', values);
    openDialog('Your new token', () => (
      <>
        <p>Copy it now. It cannot be shown again.</p>
        <Copyable text={token} />
      </>
    ));
    tokens.reload();
  }

  const add = (
    <FormButton
      text="Create a token"
      title="Create a token"
      submitLabel="Create"
      button={{ icon: 'plus' }}
      onSubmit={create}
    >
      <TextField name="name" label="Name" hint="What will use it, such as Prometheus." required />
      <RoleField />
    </FormButton>
  );
  const revoke = ({ name }: AccountView): VNode => (
    <FormButton
      text="Revoke"
      title={`Revoke ${name}?`}
      submitLabel="Revoke"
      danger
      button={{ kind: 'quiet', label: `Revoke ${name}` }}
      onSubmit={() => api('DELETE', path`tokens/${name}`).then(tokens.reload)}
    >
      <p>Whatever uses this token stops working at once.</p>
    </FormButton>
  );
  return (
    <Card title="API tokens" hint="For scripts and other systems." actions={add} flush>
      <AccountTable what="tokens" resource={tokens} actions={revoke} />
    </Card>
  );
}
