import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { isRecord } from '../../src/input/fields.js';
import { parseInput } from '../../src/input/validate.js';
import { reportKinds } from '../../src/maintenance/model.js';
import { reportOptionFields } from '../../src/service/maintenance/reports.js';
import { onInput, registerSiteNode, statusOf, type SiteNodeDef } from '../support/node.js';

interface Config extends SiteNodeDef {
  report?: string;
  format?: string;
}

const requestSchema = z.object({
  report: z.enum(reportKinds).default('pre-season'),
  ...reportOptionFields,
});

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-report', (node, running, { report, format }: Config) => {
    const show = statusOf(node);
    onInput(node, async (message, send) => {
      try {
        const given = isRecord(message.payload) ? message.payload : {};
        const { report: kind, ...options } = parseInput(requestSchema, {
          report,
          format,
          ...given,
        });
        show('blue', 'making the report');
        const made = await running.service.maintenance.report({ kind, ...options });
        const { content: payload, fileName: filename, contentType, title: topic, summary } = made;
        show('green', `${Math.ceil(payload.length / 1000)} kB of ${options.format}`);
        send(Object.assign(message, { payload, filename, contentType, topic, summary }));
      } catch (error) {
        show('red', 'failed');
        throw error;
      }
    });
  });
}
