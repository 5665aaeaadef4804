import type { VNode } from 'preact';
import type { Role, SiteSettings } from '../../api/types.js';
import { count } from '../../format/text.js';
import { idsAt, textAt } from '../../site-edit/settings.js';
import { Badge } from '../../ui/badge.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { Empty } from '../../ui/states.js';
import { boundTo, circuitName, matchCircuit } from './matching/match-form.js';
import { Zones } from './matching/zones.js';
import { Row, Rows } from './rows.js';
import type { Step, StepProps } from './step.js';

/** With none of these, nothing shows whether a circuit does its work. */
const WATCHING_ROLES: Role[] = ['current', 'power', 'temperature', 'controllerAlarm'];

function watchedBy(settings: SiteSettings, id: string): string[] {
  const has = (role: Role): string[] => boundTo({ settings, id }, role);
  return WATCHING_ROLES.filter((role) => role !== 'power' || has('current').length === 0).flatMap(
    has,
  );
}

function View({ settings }: StepProps): VNode {
  const rows = idsAt(settings, ['circuits']).map((id) => ({
    id,
    name: circuitName(settings, id),
    channels: watchedBy(settings, id),
  }));
  const missing =
    rows.length === 0 ? 'circuits' : idsAt(settings, ['devices']).length === 0 && 'devices';
  if (missing) {
    return (
      <>
        <Empty title={`There are no ${missing} yet`}>
          <a href={`#/setup/${missing}`}>Add some</a>, and come back to match them.
        </Empty>
        <Zones settings={settings} />
      </>
    );
  }
  const open = rows.filter(({ channels }) => channels.length === 0);
  const hint =
    open.length === 0
      ? 'Every circuit is matched.'
      : `${open.length} of ${count(rows.length, 'circuit')} ${open.length === 1 ? 'is' : 'are'} not watched yet.`;
  return (
    <>
      <Card title="Circuits and their channels" hint={hint}>
        <Rows
          label="Circuits"
          items={[...open, ...rows.filter(({ channels }) => channels.length > 0)]}
        >
          {({ id, name, channels }) => {
            const deed = channels.length === 0 ? 'Match' : 'Change';
            const panel = textAt(settings, ['circuits', id, 'panel']);
            const watching = channels.join(', ') || (
              <Badge label="Not watched" tone="unknown" icon="unknown" />
            );
            return (
              <Row
                key={id}
                title={name}
                hint={
                  <>
                    {panel && `${panel} · `}
                    {watching}
                  </>
                }
              >
                <Button label={`${deed} ${name}`} onClick={() => matchCircuit(settings, id)}>
                  {deed}
                </Button>
              </Row>
            );
          }}
        </Rows>
      </Card>
      <Zones settings={settings} />
    </>
  );
}

export const matchingStep: Step = {
  id: 'matching',
  label: 'Matching',
  purpose: 'Say which channel measures which circuit.',
  useIsDone(settings) {
    const circuits = idsAt(settings, ['circuits']);
    return circuits.length > 0 && circuits.every((id) => watchedBy(settings, id).length > 0);
  },
  View,
};
