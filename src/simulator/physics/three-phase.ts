// Three resistive elements on three phases, solved node by node. All values are shares of those of
// the even, healthy load.

export type Connection = 'star' | 'star-no-neutral' | 'delta';

export interface ThreePhaseState {
  /** In each line, and from each line to neutral on the load's side of the fuses. */
  currents: number[];
  voltages: number[];
  power: number;
}

type Phasor = [re: number, im: number];
type Branch = [from: number, to: number, conductance: number];

const STAR_POINT = 3;
/** Each round brings a floating node at least twice as near to its value. */
const ROUNDS = 60;

/**
 * `elements` are conductances: of those on L1, L2 and L3, or in a delta of L1–L2, L2–L3 and L3–L1.
 * `supply` is each phase's voltage, or undefined behind a blown fuse.
 */
export function solveThreePhase(
  connection: Connection,
  elements: readonly number[],
  supply: readonly (number | undefined)[],
): ThreePhaseState {
  const branches = elements.map((share, line): Branch =>
    connection === 'delta' ? [line, (line + 1) % 3, share / 3] : [line, STAR_POINT, share],
  );
  const nodes = [...supply, 0].map((size = 0, line): Phasor => {
    const angle = (-2 * Math.PI * line) / 3;
    return [size * Math.cos(angle), size * Math.sin(angle)];
  });
  const across = (from: number, to: number, part: 0 | 1): number =>
    (nodes[from]?.[part] ?? 0) - (nodes[to]?.[part] ?? 0);
  const branchesOf = (node: number): Branch[] =>
    branches.flatMap(([from, to, share]): Branch[] => {
      if (from === node) return [[node, to, share]];
      return to === node ? [[node, from, share]] : [];
    });
  const outflow = (node: number, part: 0 | 1): number =>
    branchesOf(node).reduce((sum, [from, to, share]) => sum + share * across(from, to, part), 0);

  const floats = (node: number): boolean =>
    node === STAR_POINT ? connection === 'star-no-neutral' : supply[node] === undefined;
  for (let round = 0; round < ROUNDS; round++) {
    for (const [node, [re, im]] of nodes.entries()) {
      const joined = branchesOf(node).reduce((sum, [, , share]) => sum + share, 0);
      if (!floats(node) || joined === 0) continue;
      nodes[node] = [re - outflow(node, 0) / joined, im - outflow(node, 1) / joined];
    }
  }
  const powers = branches.map(
    ([from, to, share]) => share * (across(from, to, 0) ** 2 + across(from, to, 1) ** 2),
  );
  return {
    currents: supply.map((_, line) => Math.hypot(outflow(line, 0), outflow(line, 1))),
    voltages: supply.map((_, line) => Math.hypot(...(nodes[line] ?? [0, 0]))),
    power: powers.reduce((sum, power) => sum + power, 0) / 3,
  };
}
