import { z } from 'zod';
import { baselineParts } from '../../service/diagnosis/diagnosis-service.js';
import { lookUp } from '../http/errors.js';
import { route } from '../http/route.js';

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/circuits/:id/diagnosis',
    role: 'viewer',
    summary: 'Show what the diagnosis knows of a circuit',
    returns:
      'Its expected load, baseline, heat loss, counters and hot-water weeks, and the faults that its points can show.',
    handle: ({ service, params }) =>
      service.diagnosis.detail(lookUp('circuit', service.context.site.circuits, params.id).id),
  }),
  route({
    method: 'post',
    path: '/api/v1/circuits/:id/baseline/reset',
    role: 'operator',
    summary: "Forget a circuit's learned current and heat loss, after a repair",
    returns: "The circuit's diagnosis.",
    body: z.strictObject({
      comment: z.string().trim().max(1000).optional(),
      part: z.enum(baselineParts).default('all'),
    }),
    handle({ service, params, body, actor }) {
      const { id } = lookUp('circuit', service.context.site.circuits, params.id);
      return service.diagnosis.resetBaseline(id, { ...body, by: actor.name });
    },
  }),
];
