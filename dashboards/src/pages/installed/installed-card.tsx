import type { VNode } from 'preact';
import { api, path } from '../../api/client.js';
import type { Installed, Role, SiteSettings } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { roleWords } from '../../format/readings.js';
import { capitalise, wordsOf } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { useMay } from '../../state/session.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { Facts, type Fact } from '../../ui/facts.js';
import { Loaded } from '../../ui/states.js';
import { editCircuit } from './circuit-dialogs.js';

function Details({ installed }: { installed: Installed }): VNode {
  const { cable, supply, breaker, rcd, thermostat, pipe, medium, panel, drawing, notes } =
    installed;
  const channels = Object.entries(installed.points).map(([role, names]): Fact => [
    roleWords[role as Role].label,
    names.join(', '),
  ]);
  return (
    <>
      <Facts
        facts={[
          ['Cable', capitalise(cable)],
          ['Supply', supply],
          ['Breaker', breaker],
          ['RCD', rcd],
          ['Thermostat', thermostat],
          ['Pipe', pipe.join('; ')],
          ['It carries', medium && wordsOf(medium)],
          ['Board', panel],
          ['Drawing', drawing],
        ]}
      />
      {notes && <p class="circuit-notes small">{notes}</p>}
      <h3>Channels</h3>
      {channels.length > 0 ? (
        <Facts facts={channels} />
      ) : (
        <p class="muted small">None yet, so this circuit is not watched.</p>
      )}
    </>
  );
}

export function InstalledCard({ id }: { id: string }): VNode {
  const format = useFormat();
  const isAdmin = useMay('admin');
  const change = async (): Promise<void> =>
    editCircuit(await api<SiteSettings>('GET', 'site/settings'), format, id);
  const actions = isAdmin && (
    <Button label="Change what is installed" onClick={change}>
      Change
    </Button>
  );
  return (
    <Card title="What is installed" actions={actions}>
      <Loaded resource={useResource<Installed>(path`circuits/${id}/installed`)}>
        {(installed) => <Details installed={installed} />}
      </Loaded>
      {isAdmin && (
        <a class="small" href="#/setup/matching">
          Choose its channels
        </a>
      )}
    </Card>
  );
}
