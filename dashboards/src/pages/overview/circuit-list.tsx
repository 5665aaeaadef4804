import type { VNode } from 'preact';
import { descriptors } from '../../../../src/applications/index.js';
import type { Application } from '../../api/types.js';
import { useLive } from '../../state/live.js';
import { prefer, preferencesStore } from '../../state/preferences.js';
import { Store, useStore } from '../../state/store.js';
import { SearchBox, type Choice } from '../../ui/fields.js';
import { Dropdown, Segments } from '../../ui/pickers.js';
import { useFirst } from '../../ui/show-more.js';
import { Empty } from '../../ui/states.js';
import { standingLooks, worstAlarms, type Standing } from '../circuit/circuit-look.js';
import { CircuitGroup } from './circuit-group.js';
import { faultsFirst, groupCircuits, noFilter, type Filter } from './grouping.js';

/** About this many rows are drawn, however large the site is. */
const ROW_BUDGET = 120;
const FIRST_GROUPS = 30;

// Kept outside the component, so that it is still there on coming back from a circuit.
const filterStore = new Store(noFilter);

const applicationChoices: Choice<Filter['application']>[] = [
  ['all', 'All applications'],
  ...Object.entries(descriptors).map(([id, { label }]) => [id as Application, label] as const),
];
const stateChoices: Choice<Filter['state']>[] = [
  ['all', 'All states'],
  ['abnormal', 'Needs a look'],
  ...Object.entries(standingLooks).map(([id, { label }]) => [id as Standing, label] as const),
];
const groupings = [
  ['area', 'By area'],
  ['application', 'By application'],
] as const;

function Filters({ hasAreas }: { hasAreas: boolean }): VNode {
  const filter = useStore(filterStore);
  const { groupBy } = useStore(preferencesStore);
  const change = (part: Partial<Filter>): void => filterStore.set({ ...filter, ...part });
  return (
    <div class="actions filters" role="search">
      <SearchBox
        label="Search circuits"
        value={filter.search}
        onChange={(search) => change({ search })}
      />
      <Dropdown
        label="State"
        choices={stateChoices}
        value={filter.state}
        onChange={(state) => change({ state })}
      />
      <Dropdown
        label="Application"
        choices={applicationChoices}
        value={filter.application}
        onChange={(application) => change({ application })}
      />
      {hasAreas && (
        <Segments
          label="Grouping"
          choices={groupings}
          value={groupBy}
          onChange={(value) => prefer({ groupBy: value })}
        />
      )}
    </div>
  );
}

export function CircuitList(): VNode | null {
  const site = useLive((live) => live.site);
  const circuits = useLive((live) => live.circuits);
  const alarms = useLive((live) => live.alarms);
  const { groupBy } = useStore(preferencesStore);
  const groups = groupCircuits({ site, circuits, alarms }, useStore(filterStore), groupBy);
  const ordered = faultsFirst(groups, FIRST_GROUPS, ({ entries }) => entries);
  const [shown, more] = useFirst(ordered, FIRST_GROUPS);
  const first = Math.floor(ROW_BUDGET / Math.min(groups.length, FIRST_GROUPS));
  const worst = worstAlarms(alarms, 'circuit');
  if (circuits.size === 0) return null;
  return (
    <section class="column" aria-labelledby="circuits-heading">
      <div class="circuits-header">
        <h2 id="circuits-heading">Circuits</h2>
        <Filters hasAreas={[...circuits.values()].some(({ location }) => location !== null)} />
      </div>
      {groups.length === 0 && (
        <Empty icon="search" title="No circuit matches">
          <button type="button" class="link" onClick={() => filterStore.set(noFilter)}>
            Clear the search and the filters
          </button>
        </Empty>
      )}
      <div class="circuit-groups">
        {shown.map((group) => (
          <CircuitGroup key={group.name} group={group} alarms={worst} first={first} />
        ))}
      </div>
      {more}
    </section>
  );
}
