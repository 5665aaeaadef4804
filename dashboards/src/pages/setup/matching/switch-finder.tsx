import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Role } from '../../../api/types.js';
import { useFormat } from '../../../format/use-format.js';
import { Button } from '../../../ui/button.js';
import { Notice } from '../../../ui/notice.js';
import { pointText } from '../fieldbus/devices.js';
import { Row, Rows } from '../rows.js';
import { follow, switchedRole, type Channels, type Movement } from './channels.js';

interface Props {
  channels: Channels;
  onPick: (role: Role, name: string) => void;
}

function adviceFor(movers: Movement[]): string {
  if (movers.length === 0)
    return 'Switch the circuit on now, at its breaker or thermostat, or off if it is heating. No channel has moved yet.';
  if (movers.some(({ returned }) => returned))
    return 'What went there and back is this circuit. Leave its breaker on, and its thermostat as it was.';
  return 'Now switch it back. Its own channel follows both ways, while another may have moved by chance.';
}

/** Watches all channels while a person switches the circuit. Heatwarden itself switches nothing. */
export function SwitchFinder({ channels, onPick }: Props): VNode {
  const format = useFormat();
  const [movements, setMovements] = useState<ReadonlyMap<string, Movement>>();
  useEffect(() => setMovements((last) => last && follow(last, channels)), [channels]);

  const movers = [...(movements ?? [])]
    .filter(([, { moved }]) => moved !== undefined)
    .sort(([, a], [, b]) => Number(b.returned) - Number(a.returned));

  function row([name, { before, moved = before, returned }]: [string, Movement]):
    VNode | undefined {
    const [point, role] = [channels.get(name), switchedRole(name, channels)];
    if (!point || !role) return undefined;
    const [from, to] = [before, moved].map((value) => pointText({ ...point, value }, format));
    return (
      <Row
        key={name}
        title={name}
        hint={`From ${from ?? ''} to ${to ?? ''}${returned ? ', and back' : ''}`}
      >
        <Button label={`Use ${name}`} onClick={() => onPick(role, name)}>
          Use
        </Button>
      </Row>
    );
  }

  return (
    <>
      <div class="actions">
        <Button icon="bolt" onClick={() => setMovements(follow(new Map(), channels))}>
          {movements ? 'Start again' : 'Find it by switching'}
        </Button>
      </div>
      <div role="status">
        {movements && <Notice>{adviceFor(movers.map(([, movement]) => movement))}</Notice>}
      </div>
      <Rows label="Channels that moved" items={movers}>
        {row}
      </Rows>
    </>
  );
}
