import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { designKinds } from '../../src/design/input/request.js';
import { sizeFromInput } from '../../src/design/sizing/size.js';
import { parseInput } from '../../src/input/validate.js';
import { sizingOptionsOf } from '../../src/site/design-report.js';
import { registerDesignNode, requireKeys } from '../support/design-node.js';

const kindSchema = z.object({ kind: z.enum(designKinds) });

export default function register(RED: NodeAPI): void {
  registerDesignNode(RED, 'heatwarden-size', (payload, site, form) => {
    const { kind: asked = form.kind, ...request } = requireKeys(payload, 'what is to be heated');
    const { kind } = parseInput(kindSchema, { kind: asked });
    const result = sizeFromInput(kind, request, site && sizingOptionsOf(site));
    const [best] = result.options;
    return {
      payload: result,
      fill: best ? 'green' : 'yellow',
      status: best?.cable ?? 'no cable will do',
    };
  });
}
