import type { VNode } from 'preact';
import { path } from '../../api/client.js';
import { count } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { idsAt } from '../../site-edit/settings.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { useFirst } from '../../ui/show-more.js';
import { editCircuit, entryAt, nameOf, removeCircuit } from '../installed/circuit-dialogs.js';
import { entryText } from '../installed/entry-words.js';
import { Schedule } from '../installed/schedule.js';
import type { Step, StepProps } from './step.js';

function Circuits({ settings }: Pick<StepProps, 'settings'>): VNode {
  const format = useFormat();
  const ids = idsAt(settings, ['circuits']);
  const [shown, more] = useFirst(ids, 50);
  const add = <Button onClick={() => editCircuit(settings, format)}>Add a circuit</Button>;
  const hint =
    ids.length > 0
      ? `The site has ${count(ids.length, 'circuit')}.`
      : 'Without a schedule, add them one by one.';
  return (
    <Card title="Circuits" hint={hint} actions={add} flush>
      <ul>
        {shown.map((id) => {
          const entry = entryAt(settings, id);
          const name = nameOf(entry, id);
          return (
            <li key={id} class="entry-row">
              <div>
                <h3>
                  <a href={path`#/circuits/${id}`}>{name}</a>
                </h3>
                <p class="small muted">{entryText(entry)}</p>
              </div>
              <div class="actions">
                <Button label={`Change ${name}`} onClick={() => editCircuit(settings, format, id)}>
                  Change
                </Button>
                <Button
                  kind="quiet"
                  label={`Remove ${name}`}
                  onClick={() => removeCircuit(settings, id)}
                >
                  Remove
                </Button>
              </div>
            </li>
          );
        })}
      </ul>
      {more}
    </Card>
  );
}

function View({ settings }: StepProps): VNode {
  return (
    <>
      <Schedule settings={settings} />
      <Circuits settings={settings} />
    </>
  );
}

export const circuitsStep: Step = {
  id: 'circuits',
  label: 'Circuits',
  purpose: 'List the heating circuits. What you do not know can stay open.',
  useIsDone: (settings) => idsAt(settings, ['circuits']).length > 0,
  View,
};
