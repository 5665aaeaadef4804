import type { VNode } from 'preact';
import { withQuery } from '../../api/client.js';
import type { AuditView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { wordsOf } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { Card } from '../../ui/card.js';
import { PAGE_SIZE, usePages } from '../../ui/pager.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { CircuitName } from '../circuit/circuit-name.js';

export function AuditTrail(): VNode {
  const format = useFormat();
  const { before, buttons } = usePages();
  const resource = useResource<AuditView[]>(withQuery('audit', { limit: PAGE_SIZE, before }));
  return (
    <Card title="Who did what" flush>
      <Loaded resource={resource}>
        {(entries) => (
          <>
            <Table
              label="Audit trail"
              rows={entries}
              empty={<Empty title="Nothing has been recorded" />}
              columns={[
                { heading: 'What', cell: ({ action }) => wordsOf(action) },
                { heading: 'About', cell: ({ subject }) => <CircuitName id={subject} /> },
                { heading: 'Details', cell: ({ detail }) => detail || null },
                { heading: 'Who', cell: ({ actor }) => actor },
                { heading: 'When', kind: 'short', cell: ({ time }) => format.dateTime(time) },
              ]}
            />
            {buttons(entries)}
          </>
        )}
      </Loaded>
    </Card>
  );
}
