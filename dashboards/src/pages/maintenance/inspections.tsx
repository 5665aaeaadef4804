import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { withQuery } from '../../api/client.js';
import type { InspectionDue, InspectionView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { useFormat } from '../../format/use-format.js';
import { useMay } from '../../state/session.js';
import { Badge } from '../../ui/badge.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { Dropdown } from '../../ui/pickers.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { circuitChoices } from '../circuit/circuit-choices.js';
import { CircuitName } from '../circuit/circuit-name.js';
import { showInspection } from './inspection-details.js';

import {
  dueLooks,
  insulationText,
  recordLink,
  stageWords,
  verdictLooks,
} from './maintenance-words.js';

const MOST_RECORDS = 500;

interface RecordsProps {
  /** Empty for all circuits. */
  circuit: string;
  first: number;
  onChanged: () => void;
}

export function InspectionRecords({ circuit, first, onChanged }: RecordsProps): VNode {
  const format = useFormat();
  const resource = useResource<InspectionView[]>(
    withQuery('inspections', { circuit, limit: MOST_RECORDS }),
  );
  const details = ({ id, date }: InspectionView): VNode => (
    <Button
      kind="quiet"
      label={`Details of the inspection on ${format.date(date)}`}
      onClick={() =>
        showInspection(id, () => {
          resource.reload();
          onChanged();
        })
      }
    >
      Details
    </Button>
  );
  return (
    <Loaded resource={resource}>
      {(records) => (
        <>
          <Table
            label="Inspections"
            rows={records}
            rowKey={({ id }) => id}
            first={first}
            empty={<Empty icon="clipboard" title="No inspection is on record" />}
            columns={[
              !circuit && { heading: 'Circuit', cell: (row) => <CircuitName id={row.circuit} /> },
              { heading: 'Date', kind: 'short', cell: ({ date }) => format.date(date) },
              { heading: 'Occasion', kind: 'short', cell: ({ stage }) => stageWords[stage] },
              { heading: 'Insulation', kind: 'number', cell: (row) => insulationText(row, format) },
              records.some(({ resistance }) => resistance !== null) && {
                heading: 'Cable resistance',
                kind: 'number',
                cell: ({ resistance }) =>
                  resistance === null ? null : format.quantity(resistance, 'Ω'),
              },
              {
                heading: 'Result',
                kind: 'short',
                cell: ({ verdict }) => <Badge {...verdictLooks[verdict]} />,
              },
              { heading: 'Actions', kind: 'actions', cell: details },
            ]}
          />
          {records.length === MOST_RECORDS && (
            <p class="show-more hint">Only the newest {MOST_RECORDS} are listed.</p>
          )}
        </>
      )}
    </Loaded>
  );
}

function DueTable({ all }: { all: InspectionDue[] }): VNode {
  const format = useFormat();
  const next = all.flatMap(({ dueDate }) => dueDate ?? []).sort()[0];
  return (
    <Table
      label="Inspections due"
      rows={all.filter(({ status }) => status !== 'up-to-date')}
      rowKey={({ circuit }) => circuit}
      first={8}
      empty={
        <Empty icon="idle" title="No inspection is due">
          {next && `The next is due on ${format.date(next)}.`}
        </Empty>
      }
      columns={[
        { heading: 'Circuit', cell: ({ circuit }) => <CircuitName id={circuit} /> },
        { heading: 'State', kind: 'short', cell: ({ status }) => <Badge {...dueLooks[status]} /> },
        {
          heading: 'Last inspected',
          kind: 'short',
          cell: ({ lastDate }) => (lastDate ? format.date(lastDate) : 'Never'),
        },
        {
          heading: 'Due',
          kind: 'short',
          cell: ({ dueDate }) => (dueDate ? format.date(dueDate) : 'Now'),
        },
        useMay('operator') && {
          heading: 'Actions',
          kind: 'actions',
          cell: ({ circuit, name }) => (
            <a
              class="button quiet"
              href={recordLink({ circuit })}
              aria-label={`Record an inspection of ${name}`}
            >
              Record
            </a>
          ),
        },
      ]}
    />
  );
}

export function Inspections(): VNode {
  const due = useResource<InspectionDue[]>('maintenance/due');
  const [circuit, setCircuit] = useState('');
  return (
    <>
      <Card title="Due" flush>
        <Loaded resource={due}>{(all) => <DueTable all={all} />}</Loaded>
      </Card>
      <Card
        title="On record"
        actions={
          <Dropdown
            label="Circuit"
            choices={circuitChoices('All circuits')}
            value={circuit}
            onChange={setCircuit}
          />
        }
        flush
      >
        <InspectionRecords circuit={circuit} first={20} onChanged={due.reload} />
      </Card>
    </>
  );
}
