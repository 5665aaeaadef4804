import type { VNode } from 'preact';
import type { CircuitView, DesignReport } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { useFormat } from '../../format/use-format.js';
import { Card } from '../../ui/card.js';
import { Facts } from '../../ui/facts.js';
import { Loaded } from '../../ui/states.js';
import { Findings } from '../design/findings.js';

const doubts: Record<string, string> = { estimated: ', estimated', unverified: ', unverified' };

function Design({ circuit, report }: { circuit: CircuitView; report: DesignReport }): VNode | null {
  const { quantity } = useFormat();
  const check = report.circuits.find(({ id }) => id === circuit.id);
  const zone = report.zones.find(({ id }) => id === circuit.zone?.id);
  if (!check) return null;
  return (
    <>
      <Facts
        facts={[
          [
            'Load',
            check.expectedPower !== null &&
              check.expectedCurrent !== null &&
              `${quantity(check.expectedPower, 'W')}, ${quantity(check.expectedCurrent, 'A')}${doubts[check.paperwork] ?? ''}`,
          ],
          ['Panel', check.panel],
          ['Drawing', check.drawing],
          ['Notes', check.notes],
          ['The pipe needs', check.heatLoss !== null && quantity(check.heatLoss, 'W/m')],
          ['The floor needs', zone?.requiredOutput && quantity(zone.requiredOutput, 'W/m²')],
          ['The floor gets', zone?.installedOutput && quantity(zone.installedOutput, 'W/m²')],
        ]}
      />
      <Findings
        findings={[...check.findings, ...(zone?.findings ?? [])]}
        ownerOf={(finding) =>
          zone?.findings.includes(finding) ? ['zones', zone.id] : ['circuits', check.id]
        }
      />
    </>
  );
}

export function DesignCard({ circuit }: { circuit: CircuitView }): VNode {
  return (
    <Card title="Design">
      <Loaded resource={useResource<DesignReport>('design/check')}>
        {(report) => <Design circuit={circuit} report={report} />}
      </Loaded>
    </Card>
  );
}
