// What only the embedded Node-RED can tell about the flow, passed on to the watchdog.
import type { Node, NodeDef } from 'node-red';
import RED from 'node-red';
import type { FlowState } from '../../service/flow/flow-state.js';
import type { Clock } from '../../time/clock.js';
import { loopGuard, withGuardedLoops } from './loop-guard.js';

/** A function node's code: on a message, on start and on stop. */
const CODE_KEYS = ['func', 'initialize', 'finalize'] as const;
type FunctionDef = NodeDef & Partial<Record<(typeof CODE_KEYS)[number], unknown>>;

interface RuntimeEvent {
  id: string;
  payload?: { error?: string; types?: string[]; modules?: { module: string }[] };
}

/**
 * Call it before Node-RED loads its nodes, which copy `createNode`. A node gets its own copy of its
 * settings, so the saved flow and the editor keep the code as it was written.
 */
export function guardFunctionNodes(flow: FlowState, clock: Clock): void {
  const guards = new Map<string, () => void>();
  // Of all that we can add to, only this is in a function node's sandbox.
  Object.assign(RED.util, { loopGuardOf: (id: string) => guards.get(id) });

  const nodes = RED.nodes as unknown as { createNode: (node: Node, config: FunctionDef) => void };
  const { createNode } = nodes;
  nodes.createNode = (node, config) => {
    createNode(node, config);
    if (config.type !== 'function') return;
    const { id, name } = config;
    let isClosed = false;
    node.on('close', () => {
      isClosed = true;
      flow.loopingNodes.delete(id);
    });
    const onEnded = (): void => {
      if (!isClosed) flow.loopingNodes.set(id, name || id);
    };
    guards.set(id, loopGuard(clock, onEnded));
    const source = `globalThis.RED.util.loopGuardOf(${JSON.stringify(id)})`;
    for (const key of CODE_KEYS) {
      const code = config[key];
      if (typeof code === 'string') config[key] = withGuardedLoops(code, source);
    }
  };
}

/** Calls `onRefused` whenever Node-RED will not start the flow for want of a node type or module. */
export function watchForMissingNodes(flow: FlowState, onRefused: () => void): void {
  RED.events.on('flows:starting', () => (flow.missing = undefined));
  RED.events.on('runtime-event', ({ id, payload }: RuntimeEvent) => {
    const { error, types = [], modules = [] } = payload ?? {};
    if (id !== 'runtime-state') return;
    if (error === 'missing-types') flow.missing = { what: 'type', names: [...types] };
    else if (error !== 'missing-modules') return;
    else flow.missing = { what: 'module', names: modules.map(({ module }) => module) };
    onRefused();
  });
}
