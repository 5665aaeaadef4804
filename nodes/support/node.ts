// What all Heatwarden nodes share: finding their site, handling input, and showing a status.
import type { Node, NodeAPI, NodeDef, NodeMessage, NodeStatus } from 'node-red';
import { isRecord } from '../../src/input/fields.js';
import { errorMessage } from '../../src/input/problems.js';
import type { RunningSite } from '../../src/service/running-site.js';

export interface SiteConfigNode extends Node {
  /** Missing when the site could not be opened. */
  running?: RunningSite;
}

export interface SiteNodeDef extends NodeDef {
  site: string;
}

export type Send = (messages: NodeMessage | (NodeMessage | NodeMessage[] | null)[]) => void;

/** The site that a node's form names, if it has one and that one is open. */
export function siteOf(RED: NodeAPI, config: Partial<SiteNodeDef>): RunningSite | undefined {
  return config.site
    ? (RED.nodes.getNode(config.site) as SiteConfigNode | null)?.running
    : undefined;
}

/** Registers a node that cannot work without a site. */
export function registerSiteNode(
  RED: NodeAPI,
  type: string,
  setUp: (node: Node, running: RunningSite, config: SiteNodeDef) => void,
): void {
  RED.nodes.registerType(type, function (this: Node, config: SiteNodeDef) {
    RED.nodes.createNode(this, config);
    const running = siteOf(RED, config);
    if (running) {
      setUp(this, running, config);
      return;
    }
    this.status({ fill: 'red', shape: 'ring', text: 'no site' });
    onInput(this, () => {
      throw new Error('This node has no site, or its site file could not be loaded');
    });
  });
}

/** Calls `done` once on every path, so that errors reach Catch nodes. */
export function onInput(
  node: Node,
  handle: (message: NodeMessage, send: Send) => void | Promise<void>,
): void {
  node.on('input', (message, send, done) => {
    const run = async (): Promise<void> => handle(message, send);
    run().then(
      () => done(),
      (error: unknown) => done(error instanceof Error ? error : new Error(errorMessage(error))),
    );
  });
}

export function onClose(node: Node, cleanUp: () => unknown): void {
  node.on('close', (done: () => void) => {
    void Promise.resolve()
      .then(cleanUp)
      .catch((error: unknown) => node.warn(`Closing failed: ${errorMessage(error)}`))
      .finally(done);
  });
}

/** Gives a way to set the status that tells the editor only when it has changed. */
export function statusOf(
  node: Node,
): (fill: NonNullable<NodeStatus['fill']>, text: string) => void {
  let shown = '';
  return (fill, text) => {
    if (shown === `${fill} ${text}`) return;
    shown = `${fill} ${text}`;
    node.status({ fill, shape: fill === 'red' ? 'ring' : 'dot', text });
  };
}

/** Checks the outline only: a full check of every poll would cost more than diagnosing it. */
export function requireTimedList(payload: unknown, list: string, expected: string): void {
  const fits =
    isRecord(payload) &&
    Array.isArray(payload[list]) &&
    Number.isFinite(payload.timeMs) &&
    Number.isFinite(payload.monotonicMs);
  if (!fits)
    throw new Error(`msg.payload must be ${expected}, with timeMs, monotonicMs and ${list}`);
}
