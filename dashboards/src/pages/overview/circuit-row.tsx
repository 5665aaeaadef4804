import type { VNode } from 'preact';
import { descriptors } from '../../../../src/applications/index.js';
import type { Alarm, CircuitView } from '../../api/types.js';
import { readingText, roleWords } from '../../format/readings.js';
import { useFormat } from '../../format/use-format.js';
import { circuitLink } from '../../state/route.js';
import { Badge } from '../../ui/badge.js';
import { Icon } from '../../ui/icon.js';
import { alarmLook } from '../alarms/alarm-words.js';
import { CircuitBadges } from '../circuit/circuit-badges.js';
import type { Entry } from './grouping.js';

function KeyReadings({ circuit }: { circuit: CircuitView }): VNode {
  const format = useFormat();
  const roles = [
    'temperature',
    'moisture',
    circuit.readings.current ? 'current' : 'power',
  ] as const;
  return (
    <span class="key-readings">
      {roles.map((role) => {
        const reading = circuit.readings[role];
        if (!reading) return null;
        if (reading.quality === 'good') {
          return <span key={role}>{readingText(role, reading, format)}</span>;
        }
        const { label, unit } = roleWords[role];
        return (
          <span key={role} class="toned tone-unknown" title={`${label}: no current reading`}>
            ? {unit ? format.unit(unit) : 'wet or dry'}
          </span>
        );
      })}
    </span>
  );
}

interface RowProps {
  entry: Entry;
  /** The most urgent alarm of each circuit. */
  alarms: ReadonlyMap<string, Alarm>;
}

interface PairProps extends Pick<RowProps, 'alarms'> {
  name: string;
  circuits: CircuitView[];
}

/** A floor's main and reserve, side by side. */
export function ZonePair({ name, circuits, alarms }: PairProps): VNode {
  return (
    <div class="zone-pair">
      {circuits.map((circuit) => (
        <a key={circuit.id} href={circuitLink(circuit.id)} title={circuit.name}>
          <span class="name">
            <span class="visually-hidden">{name} </span>
            {circuit.zone?.duty === 'main' ? 'Main' : 'Reserve'}
          </span>
          <CircuitBadges circuit={circuit} worstAlarm={alarms.get(circuit.id)} />
          <KeyReadings circuit={circuit} />
        </a>
      ))}
      {!circuits[0]?.diagnosis?.reserve && <p class="hint">No reserve cable</p>}
    </div>
  );
}

export function CircuitRow({ entry, alarms }: RowProps): VNode {
  const { zone } = entry;
  if (zone) {
    return (
      <li>
        <div class="circuit-row">
          <Icon name="floor" />
          <span class="name">{zone.name}</span>
          {zone.alarm && <Badge {...alarmLook(zone.alarm)} />}
        </div>
        <ZonePair name={zone.name} circuits={entry.circuits} alarms={alarms} />
      </li>
    );
  }
  const [circuit] = entry.circuits;
  const { label, icon } = descriptors[circuit.application];
  return (
    <li>
      <a class="circuit-row" href={circuitLink(circuit.id)}>
        <Icon name={icon} />
        <span>
          <span class="name">{circuit.name}</span>
          <span class="circuit-line">
            <span class="wide-only">{label}</span>
            <KeyReadings circuit={circuit} />
          </span>
        </span>
        <CircuitBadges circuit={circuit} worstAlarm={alarms.get(circuit.id)} />
      </a>
    </li>
  );
}
