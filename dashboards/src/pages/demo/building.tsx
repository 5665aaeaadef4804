// What someone who sets up the blank building would find in its plant room, and in their pocket.
import type { VNode } from 'preact';
import { asApiError, download } from '../../api/client.js';
import type { BuildingView } from '../../api/types.js';
import { Button } from '../../ui/button.js';
import { Icon } from '../../ui/icon.js';
import { Segments } from '../../ui/pickers.js';
import { toast } from '../../ui/toasts.js';
import './demo.css';
import { turnSwitch, useBuilding } from './use-building.js';

const POSITIONS = [
  ['on', 'On'],
  ['off', 'Off'],
  ['auto', 'Auto'],
] as const;
const MOST_MESSAGES = 3;

function Gateway({ gateway }: BuildingView): VNode {
  return (
    <p>
      The label on the Modbus TCP gateway says <code class="demo-address">{gateway}</code>.
    </p>
  );
}

function Labels({ devices }: BuildingView): VNode {
  const labels = devices.map(({ unit, model }) => `unit ${unit} is ${model}`);
  return <p>By the labels in the panel, {labels.join(', ')}.</p>;
}

function Schedule(): VNode {
  return (
    <div class="actions">
      <span>The contractor has left a schedule.</span>
      <Button icon="download" onClick={() => download('demo/schedule')}>
        Download the schedule
      </Button>
    </div>
  );
}

function Switches({ circuits }: BuildingView): VNode {
  function turn(id: string, position: string): void {
    turnSwitch(id, position).catch((error: unknown) =>
      toast(asApiError(error).message, { failed: true }),
    );
  }
  return (
    <ul class="demo-switches" aria-label="The panel's switches">
      {circuits.map(({ id, name, position }) => (
        <li key={id}>
          <span>{name}</span>
          <Segments
            label={`Switch of ${name}`}
            choices={POSITIONS}
            value={position}
            onChange={(to) => turn(id, to)}
          />
        </li>
      ))}
    </ul>
  );
}

function Terminals({ devices }: BuildingView): VNode {
  return (
    <p>The sensors' wires are marked: {devices.flatMap(({ channels }) => channels).join('; ')}.</p>
  );
}

function Phone({ phone: { messages } }: BuildingView): VNode {
  return (
    <div class="stack tight" role="log" aria-label="The simulated phone">
      {messages.length === 0 && <p>The simulated phone has had no message yet.</p>}
      {messages.slice(0, MOST_MESSAGES).map(({ title, text }, index) => (
        <div key={index} class="demo-message">
          <Icon name="bell" />
          <p>
            <strong>{title}</strong> {text.split('\n').filter(Boolean).slice(0, 2).join(' ')}
          </p>
        </div>
      ))}
    </div>
  );
}

type Part = (building: BuildingView) => VNode;

const partsByStep: Partial<Record<string, Part[]>> = {
  connection: [Gateway],
  devices: [Labels],
  circuits: [Schedule],
  matching: [Switches, Terminals],
  messages: [Phone],
  proof: [Switches, Phone],
};

function show(parts: Part[], building: BuildingView): VNode[] {
  return parts.map((Shown, index) => <Shown key={index} {...building} />);
}

export function WholeBuilding(): VNode | null {
  const building = useBuilding();
  const parts = [Gateway, Labels, Terminals, Schedule, Switches, Phone];
  return building ? <>{show(parts, building)}</> : null;
}

/** What one step of the guide needs of the building. On any other site it is nothing. */
export function BuildingFor({ step }: { step: string }): VNode | null {
  const [building, parts] = [useBuilding(), partsByStep[step]];
  if (!building || !parts) return null;
  return (
    <section class="demo-building stack tight" aria-label="The simulated building">
      <h2>
        <Icon name="flask" /> In the simulated building
      </h2>
      {show(parts, building)}
    </section>
  );
}
