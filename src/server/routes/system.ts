import { z } from 'zod';
import type { InfluxStatus } from '../../influx/sender.js';
import { plainNumber } from '../../input/fields.js';
import type { StorageStatus } from '../../service/history/history-service.js';
import { listAudit } from '../../store/audit.js';
import { Download, route } from '../http/route.js';
import { healthView, siteView, type HealthView } from '../live/views.js';

export interface SystemView {
  health: HealthView;
  /** Seconds since the service started. */
  uptime: number;
  storage: StorageStatus;
  notices: string[];
  influx: InfluxStatus | null;
}

export const routes = [
  route({
    method: 'get',
    path: '/healthz',
    role: 'public',
    summary: 'Tell whether polls are being diagnosed',
    returns: '{ok, polledAt}, with status 503 when they are not.',
    handle({ service, http }) {
      const health = healthView(service);
      http.response.status(health.ok ? 200 : 503);
      return health;
    },
  }),
  route({
    method: 'get',
    path: '/metrics',
    role: 'viewer',
    summary: 'Read metrics for Prometheus',
    returns: "Prometheus's text format.",
    async handle({ service }) {
      const { renderMetrics } = await import('../metrics.js');
      const { contentType, text } = await renderMetrics(service);
      return new Download(contentType, text);
    },
  }),
  route({
    method: 'get',
    path: '/api/v1/openapi.json',
    role: 'viewer',
    summary: 'Describe this API',
    returns: 'An OpenAPI 3.1 document.',
    handle: ({ host }) => host.describeApi(),
  }),
  route({
    method: 'get',
    path: '/api/v1/site',
    role: 'viewer',
    summary: 'Show the site',
    returns: 'Its name, time zone, units and zones.',
    handle: ({ service, host }) => siteView(service, host.simulated),
  }),
  route({
    method: 'get',
    path: '/api/v1/system',
    role: 'viewer',
    summary: 'Show the state of the service',
    returns: 'Its health, its disk and the InfluxDB backlog.',
    handle: ({ service, host }): SystemView => ({
      health: healthView(service),
      uptime: Math.round(process.uptime()),
      storage: service.history.storageStatus(),
      notices: host.notices(),
      influx: service.history.influxStatus(),
    }),
  }),
  route({
    method: 'get',
    path: '/api/v1/audit',
    role: 'operator',
    summary: 'Read who did what',
    returns:
      "[{id, time, actor, byToken, action, subject, detail}], newest first. Pass the last id as 'before' for more.",
    query: z.strictObject({
      limit: plainNumber({ whole: true, min: 1, max: 1000 }).default(100),
      before: plainNumber({ whole: true }).optional(),
    }),
    handle: ({ service, query }) => listAudit(service.context.store, query.limit, query.before),
  }),
];
