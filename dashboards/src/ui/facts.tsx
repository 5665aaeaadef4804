import type { ComponentChildren, VNode } from 'preact';

export type Fact = [name: string, value: ComponentChildren];

/** Named values. One without a value is left out. */
export function Facts({ facts }: { facts: Fact[] }): VNode {
  const known = facts.filter(([, value]) => value || value === 0);
  return (
    <dl class="facts">
      {known.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
