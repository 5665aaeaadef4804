import type { VNode } from 'preact';
import type { Alarm } from '../../api/types.js';
import { count } from '../../format/text.js';
import { useFirst } from '../../ui/show-more.js';
import { CircuitRow } from './circuit-row.js';
import { faultsFirst, type Group } from './grouping.js';

interface Props {
  group: Group;
  alarms: ReadonlyMap<string, Alarm>;
  /** How many rows to show before "Show more". */
  first: number;
}

export function CircuitGroup({ group: { name, entries }, alarms, first }: Props): VNode {
  const abnormal = entries.filter((entry) => entry.abnormal);
  const ordered = faultsFirst(entries, first, (entry) => [entry]);
  const [shown, more] = useFirst(ordered, first);
  const size = entries.reduce((sum, { circuits }) => sum + circuits.length, 0);
  return (
    <div class="card circuit-group">
      <div class="card-header">
        <h3>{name}</h3>
        <span class="hint">
          {count(size, 'circuit')}
          {more && abnormal.length > 0 && `, ${abnormal.length} to look at`}
        </span>
      </div>
      <div class="card-list">
        <ul aria-label={name}>
          {shown.map((entry) => (
            <CircuitRow key={entry.circuits[0].id} entry={entry} alarms={alarms} />
          ))}
        </ul>
        {more}
      </div>
    </div>
  );
}
