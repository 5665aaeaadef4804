// What the check and size nodes share: they work without a site, and better with one.
import type { Node, NodeAPI } from 'node-red';
import { isRecord } from '../../src/input/fields.js';
import type { Site } from '../../src/site/model.js';
import { onInput, siteOf, statusOf, type SiteNodeDef } from './node.js';

export interface Answer {
  payload: unknown;
  fill: 'green' | 'yellow' | 'red';
  status: string;
}

/** Falling back on the built-in cables would hide that the chosen site is broken. */
function chosenSite(RED: NodeAPI, config: SiteNodeDef): Site | undefined {
  const site = siteOf(RED, config)?.service.context.site;
  if (config.site && !site) throw new Error("This node's site file could not be loaded");
  return site;
}

export function requireKeys(payload: unknown, what: string): Record<string, unknown> {
  if (isRecord(payload)) return payload;
  throw new Error(`msg.payload must be an object with ${what}`);
}

export function registerDesignNode(
  RED: NodeAPI,
  type: string,
  answer: (payload: unknown, site: Site | undefined, form: Record<string, unknown>) => Answer,
): void {
  RED.nodes.registerType(type, function (this: Node, config: SiteNodeDef) {
    RED.nodes.createNode(this, config);
    const showStatus = statusOf(this);
    onInput(this, (message, send) => {
      try {
        const { payload, fill, status } = answer(message.payload, chosenSite(RED, config), {
          ...config,
        });
        showStatus(fill, status);
        send({ ...message, payload });
      } catch (error) {
        showStatus('red', 'bad input');
        throw error;
      }
    });
  });
}
