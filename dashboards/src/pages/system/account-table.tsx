import type { VNode } from 'preact';
import type { AccountView } from '../../api/types.js';
import type { Resource } from '../../api/use-resource.js';
import { capitalise } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

interface Props {
  what: 'users' | 'tokens';
  resource: Resource<AccountView[]>;
  actions: (account: AccountView) => VNode;
}

export function AccountTable({ what, resource, actions }: Props): VNode {
  const format = useFormat();
  return (
    <Loaded resource={resource}>
      {(accounts) => (
        <Table
          label={capitalise(what)}
          rows={accounts}
          rowKey={({ name }) => name}
          empty={<Empty icon="lock" title={`There are no ${what}`} />}
          columns={[
            { heading: 'Name', cell: ({ name }) => <span class="name">{name}</span> },
            { heading: 'Role', cell: ({ role }) => capitalise(role) },
            { heading: 'Created', kind: 'short', cell: ({ createdAt }) => format.date(createdAt) },
            { heading: 'Actions', kind: 'actions', cell: actions },
          ]}
        />
      )}
    </Loaded>
  );
}
