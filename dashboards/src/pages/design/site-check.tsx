import type { VNode } from 'preact';
import type { DesignReport, Finding } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { count } from '../../format/text.js';
import { useLive } from '../../state/live.js';
import { Card } from '../../ui/card.js';
import { useFirst } from '../../ui/show-more.js';
import { Empty, Loaded } from '../../ui/states.js';
import { CircuitName } from '../circuit/circuit-name.js';
import { Findings } from './findings.js';
import type { Owner } from './waiver-button.js';

interface Part {
  name: VNode | string;
  findings: Finding[];
  owner?: Owner;
}

function amount(findings: Finding[], severity: Finding['severity']): number {
  return findings.filter((finding) => finding.severity === severity && !finding.waived).length;
}

function Report({ report }: { report: DesignReport }): VNode {
  const zones = useLive((live) => live.site.zones);
  const zoneName = (id: string): string => zones.find((zone) => zone.id === id)?.name ?? id;
  const parts = [
    ...report.circuits.map(({ id, findings }): Part => ({
      name: <CircuitName id={id} />,
      findings,
      owner: ['circuits', id],
    })),
    ...report.zones.map(({ id, findings }): Part => ({
      name: zoneName(id),
      findings,
      owner: ['zones', id],
    })),
    ...report.buses
      .filter(({ findings }) => findings.length > 0)
      .map(({ id, findings }): Part => ({ name: `Bus ${id}`, findings })),
  ].sort(
    (a, b) =>
      amount(b.findings, 'error') - amount(a.findings, 'error') ||
      amount(b.findings, 'warning') - amount(a.findings, 'warning'),
  );
  const all = parts.flatMap(({ findings }): Finding[] => findings);
  const [shown, more] = useFirst(parts, 30);
  return (
    <Card
      title={`${count(amount(all, 'error'), 'error')} and ${count(amount(all, 'warning'), 'warning')}`}
      hint="What the site file says is installed, checked against the cable makers’ design rules."
      flush
    >
      {parts.length === 0 && <Empty title="There are no circuits to check" />}
      <ul>
        {shown.map(({ name, findings, owner }, index) => (
          <li key={index} class="checked-part">
            <h3>{name}</h3>
            <Findings findings={findings} ownerOf={owner && (() => owner)} />
          </li>
        ))}
      </ul>
      {more}
    </Card>
  );
}

export function SiteCheck(): VNode {
  const resource = useResource<DesignReport>('design/check');
  return <Loaded resource={resource}>{(report) => <Report report={report} />}</Loaded>;
}
