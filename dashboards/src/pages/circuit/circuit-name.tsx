import type { VNode } from 'preact';
import { useLive } from '../../state/live.js';
import { circuitLink } from '../../state/route.js';

/** A link to a circuit. Old records may name one that the site no longer has. */
export function CircuitName({ id }: { id: string }): VNode {
  const name = useLive((live) => live.circuits.get(id)?.name);
  if (name === undefined) return <span class="name">{id}</span>;
  return (
    <a class="name" href={circuitLink(id)}>
      {name}
    </a>
  );
}
