import { installedOn } from '../../site/installed.js';
import { lookUp } from '../http/errors.js';
import { route } from '../http/route.js';

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/circuits',
    role: 'viewer',
    summary: 'List the circuits',
    returns: 'Every circuit with its status and its latest readings.',
    handle: ({ service }) => service.live.circuits(),
  }),
  route({
    method: 'get',
    path: '/api/v1/circuits/:id',
    role: 'viewer',
    summary: 'Show one circuit',
    returns: 'The circuit with its status and its latest readings.',
    handle: ({ service, params }) =>
      service.live.circuits([lookUp('circuit', service.context.site.circuits, params.id)])[0],
  }),
  route({
    method: 'get',
    path: '/api/v1/circuits/:id/installed',
    role: 'viewer',
    summary: 'Show what is installed on one circuit',
    returns:
      '{cable, supply, breaker, rcd, thermostat, pipe, medium, panel, drawing, notes, points}',
    handle: ({ service: { context }, params }) =>
      installedOn(lookUp('circuit', context.site.circuits, params.id), context.site.units),
  }),
];
