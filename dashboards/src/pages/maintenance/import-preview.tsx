import type { VNode } from 'preact';
import type { InspectionImport } from '../../api/types.js';
import { useFormat } from '../../format/use-format.js';
import { Badge } from '../../ui/badge.js';
import { Notice } from '../../ui/notice.js';
import { Table } from '../../ui/table.js';
import { CircuitName } from '../circuit/circuit-name.js';
import { insulationText, verdictLooks } from './maintenance-words.js';

function InspectionRows({ records }: Pick<InspectionImport, 'records'>): VNode {
  const format = useFormat();
  return (
    <Table
      label="Rows of the sheet"
      rows={records}
      first={20}
      columns={[
        { heading: 'Circuit', cell: ({ circuit }) => <CircuitName id={circuit} /> },
        {
          heading: 'Row',
          kind: 'number',
          cell: ({ sheet, row }) => (sheet ? `${sheet}!${row}` : row),
        },
        { heading: 'Date', kind: 'short', cell: ({ date }) => format.date(date) },
        { heading: 'Insulation', kind: 'number', cell: (record) => insulationText(record, format) },
        {
          heading: 'Result',
          kind: 'short',
          cell: ({ verdict, skipped, withdrawn }) => {
            if (withdrawn) return 'Withdrawn earlier';
            return skipped ? 'Already on record' : <Badge {...verdictLooks[verdict]} />;
          },
        },
      ]}
    />
  );
}

/** What the sheet was read as, to be compared with the sheet before anything is saved. */
export function ImportPreview({ result }: { result: InspectionImport }): VNode {
  return (
    <>
      {result.notes.map((note) => (
        <Notice key={note}>{note}</Notice>
      ))}
      <InspectionRows records={result.records} />
    </>
  );
}
