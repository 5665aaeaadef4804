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
const MOST_MESSAGES = 2;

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

function Terminals({ circuits }: BuildingView): VNode {
  const marks = circuits.flatMap(({ name, sensors }) =>
    sensors.map((sensor) => (circuits.length > 1 ? `${sensor} (${name})` : sensor)),
  );
  return (
    <p>
      {marks.length > 0
        ? `The sensors' wires are marked: ${marks.join('; ')}.`
        : 'It has no sensor.'}
    </p>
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
            <strong>{title}</strong> {text}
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

function Framed({ parts, building }: { parts: Part[]; building: BuildingView }): VNode {
  return (
    <div class="demo-building stack tight" role="group" aria-label="The simulated building">
      <p class="demo-title">
        <Icon name="flask" /> In the simulated building
      </p>
      {show(parts, building)}
    </div>
  );
}

/** What one step of the guide needs of the building. On any other site it is nothing. */
export function BuildingFor({ step }: { step: string }): VNode | null {
  const [building, parts] = [useBuilding(), partsByStep[step]];
  return building && parts ? <Framed parts={parts} building={building} /> : null;
}

/** The switch of the circuit that is being matched, or all where its id is none of the schedule's. */
export function PanelOf({ circuit }: { circuit: string }): VNode | null {
  const building = useBuilding();
  if (!building) return null;
  const own = building.circuits.filter(({ id }) => id === circuit.toLowerCase());
  const circuits = own.length > 0 ? own : building.circuits;
  return <Framed parts={[Switches, Terminals]} building={{ ...building, circuits }} />;
}
