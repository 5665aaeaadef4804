import type { VNode } from 'preact';
import type { Alarm, CircuitView } from '../../api/types.js';
import { Badge } from '../../ui/badge.js';
import { circuitLooks } from './circuit-look.js';

interface Props {
  circuit: CircuitView;
  worstAlarm: Alarm | undefined;
}

export function CircuitBadges({ circuit, worstAlarm }: Props): VNode {
  return (
    <span class="badges">
      {circuitLooks(circuit, worstAlarm).map((look) => (
        <Badge key={look.label} {...look} />
      ))}
    </span>
  );
}
