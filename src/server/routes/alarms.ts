import { route } from '../http/route.js';

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/alarms',
    role: 'viewer',
    summary: 'List the alarms that are not yet back to normal',
    returns: 'The alarms, most urgent first.',
    handle: ({ service }) => service.alarms.list(),
  }),
];
