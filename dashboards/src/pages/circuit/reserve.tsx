import type { VNode } from 'preact';
import type { CircuitView } from '../../api/types.js';
import { useIsCurrent, useLive } from '../../state/live.js';
import { Card } from '../../ui/card.js';
import { ZonePair } from '../overview/circuit-row.js';
import { worstAlarms } from './circuit-look.js';
import { floorWords } from './floor-words.js';

export function ReserveCard({ circuit }: { circuit: CircuitView }): VNode | null {
  const { site, circuits, alarms } = useLive((live) => live);
  const current = useIsCurrent();
  const zone = site.zones.find(({ id }) => id === circuit.zone?.id);
  if (!zone) return null;
  const pair = [zone.main, zone.reserve].flatMap((id) => circuits.get(id ?? '') ?? []);
  const [main, reserve] = pair;
  return (
    <Card title={zone.name} hint={current && main && reserve && floorWords(main, reserve)} flush>
      <ZonePair name={zone.name} circuits={pair} alarms={worstAlarms(alarms, 'circuit')} />
    </Card>
  );
}
