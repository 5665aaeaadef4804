import type { NodeAPI } from 'node-red';
import { isRecord } from '../../src/input/fields.js';
import { onInput, registerSiteNode, statusOf, type SiteNodeDef } from '../support/node.js';

interface Config extends SiteNodeDef {
  circuit?: string;
  stage?: string;
}

const fills = { pass: 'green', inconclusive: 'yellow', fail: 'red' } as const;

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-inspection', (node, running, config: Config) => {
    const show = statusOf(node);
    const circuit = config.circuit === '' ? undefined : config.circuit;
    const stage = config.stage === '' ? undefined : config.stage;
    onInput(node, (message, send) => {
      const { payload } = message;
      const given = isRecord(payload) ? payload : { insulationResistance: payload };
      try {
        const { logbook } = running.service.maintenance;
        const inspection = logbook.add({ circuit, stage, ...given }, 'flow');
        show(fills[inspection.verdict], inspection.verdict);
        message.payload = inspection;
      } catch (error) {
        show('red', 'not recorded');
        throw error;
      }
      send(message);
    });
  });
}
