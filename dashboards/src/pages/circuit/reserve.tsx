import type { VNode } from 'preact';
import type { CircuitView, ReserveView } from '../../api/types.js';
import { useIsCurrent, useLive } from '../../state/live.js';
import { Card } from '../../ui/card.js';
import { ZonePair } from '../overview/circuit-row.js';
import { worstAlarms } from './circuit-look.js';

const stateWords: Record<ReserveView['state'], string> = {
  standby: 'The reserve takes over if the main cable cannot hold the floor.',
  active: 'The reserve is running.',
  failed: 'The reserve has failed. Nothing would take over from the main cable.',
  unproven: 'The reserve has not been seen heating lately, so it could be dead. Have it tested.',
};

const causeWords: Record<NonNullable<ReserveView['cause']>, string> = {
  'main-failed': 'The main cable has failed.',
  'main-weak': 'The main cable heats, but not enough.',
  'main-idle': 'The main cable is not being switched on.',
  unknown: '',
};

export function ReserveCard({ circuit }: { circuit: CircuitView }): VNode | null {
  const { site, circuits, alarms } = useLive((live) => live);
  const current = useIsCurrent();
  const zone = site.zones.find(({ id }) => id === circuit.zone?.id);
  if (!zone) return null;
  const reserve = current && circuit.diagnosis?.reserve;
  const pair = [zone.main, zone.reserve].flatMap((id) => circuits.get(id ?? '') ?? []);
  return (
    <Card
      title={zone.name}
      hint={reserve && `${stateWords[reserve.state]} ${causeWords[reserve.cause ?? 'unknown']}`}
      flush
    >
      <ZonePair name={zone.name} circuits={pair} alarms={worstAlarms(alarms, 'circuit')} />
    </Card>
  );
}
