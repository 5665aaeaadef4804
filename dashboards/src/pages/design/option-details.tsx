import type { VNode } from 'preact';
import type { DesignOption } from '../../api/types.js';
import { useFormat } from '../../format/use-format.js';
import { useMay } from '../../state/session.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { Copyable } from '../../ui/copyable.js';
import { Facts } from '../../ui/facts.js';
import { Empty } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { addToSite } from './add-to-site.js';
import { Findings } from './findings.js';

interface Props {
  option: DesignOption;
  isOutdated: boolean;
}

export function OptionDetails({ option, isOutdated }: Props): VNode {
  const { quantity } = useFormat();
  const pitch = option.layout?.[0]?.pitch;
  const circuits = option.circuits.map(({ id, length, current, breaker }) => (
    <div key={id}>
      {quantity(length, 'm')}, {quantity(current, 'A')} on a {quantity(breaker, 'A')} breaker
    </div>
  ));
  const add = useMay('admin') && (
    <Button kind="primary" disabled={isOutdated} onClick={() => addToSite(option)}>
      Add to the site
    </Button>
  );
  return (
    <>
      <Card title={option.cable} hint={option.summary} actions={add}>
        <Facts
          facts={[
            ['Cable needed', quantity(option.minimumLength, 'm')],
            ['Cable to order', quantity(option.totalLength, 'm')],
            ['Spiral pitch', pitch && quantity(pitch * 100, 'cm')],
            ['Spacing', option.spacing && quantity(option.spacing * 100, 'cm')],
            [
              'Installed output',
              option.installedOutput && quantity(option.installedOutput, 'W/m²'),
            ],
            [circuits.length === 1 ? 'Circuit' : 'Circuits', circuits],
          ]}
        />
        <Findings findings={option.findings} />
        <details class="small">
          <summary>Text for the site file</summary>
          <Copyable text={option.snippet} />
        </details>
      </Card>
      <Card title="Bill of materials" flush>
        <Table
          label="Bill of materials"
          rows={option.materials}
          empty={<Empty title="Nothing to order" />}
          columns={[
            { heading: 'Item', cell: ({ item }) => item },
            option.materials.some(({ article }) => article) && {
              heading: 'Article',
              kind: 'short',
              cell: ({ article }) => article,
            },
            {
              heading: 'Quantity',
              kind: 'number',
              cell: (row) => (row.unit === 'm' ? quantity(row.quantity, 'm') : row.quantity),
            },
          ]}
        />
      </Card>
    </>
  );
}
