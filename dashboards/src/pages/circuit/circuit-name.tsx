import type { VNode } from 'preact';
import { useLive } from '../../state/live.js';
import { circuitLink } from '../../state/route.js';
import { useFirst } from '../../ui/show-more.js';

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

export function CircuitList({ ids, listClass }: { ids: string[]; listClass: string }): VNode {
  const [shown, more] = useFirst(ids, 10);
  return (
    <>
      <ul class={listClass}>
        {shown.map((id) => (
          <li key={id}>
            <CircuitName id={id} />
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
