// Reads from a flow's wires where a message can get to.

/** A node as Node-RED stores it. */
export interface WiredNode {
  id: string;
  type: string;
  /** Its tab or subflow. */
  z?: string;
  /** Disabled. */
  d?: boolean;
  wires?: string[][];
  links?: string[];
}

/**
 * Whether wires and links lead from a node of one type to a node of another. In doubt they do:
 * subflows are not looked into.
 */
export function isWired(flow: readonly WiredNode[], fromType: string, toType: string): boolean {
  const enabled = flow.filter(({ d }) => !d);
  const byId = new Map(enabled.map((node) => [node.id, node]));
  const isSubflowed = ({ z = '' }: WiredNode): boolean => byId.get(z)?.type === 'subflow';
  if (enabled.some((node) => [fromType, toType].includes(node.type) && isSubflowed(node))) {
    return true;
  }
  const reached = new Set(enabled.filter(({ type }) => type === fromType));
  for (const { type, wires = [], links = [] } of reached) {
    if (type === toType) return true;
    for (const id of [...wires.flat(), ...(type === 'link in' ? [] : links)]) {
      const next = byId.get(id);
      if (next) reached.add(next);
    }
  }
  return false;
}
