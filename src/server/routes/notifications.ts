import { z } from 'zod';
import { plainNumber, text } from '../../input/fields.js';
import { deliveryStates } from '../../notify/views.js';
import { tryAudit } from '../../store/audit.js';
import { listDeliveries } from '../../store/deliveries.js';
import { lookUp } from '../http/errors.js';
import { route } from '../http/route.js';

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/notifications',
    role: 'viewer',
    summary: 'Show the state of each channel and of the heartbeat',
    returns:
      '{channels: [{id, type, state, pending, lastDeliveredAt, failingSince, error}], heartbeat}',
    handle: ({ service }) => service.notifier.view(),
  }),
  route({
    method: 'get',
    path: '/api/v1/notifications/deliveries',
    role: 'viewer',
    summary: 'Read the delivery log',
    returns:
      "[{id, channel, event, alarm, subject, state, attempts, queuedAt, lastAttemptAt, error}], newest first. Pass the last id as 'before' for more.",
    query: z.strictObject({
      channel: text().optional(),
      state: z.enum(deliveryStates).optional(),
      alarm: text().optional(),
      limit: plainNumber({ whole: true, min: 1, max: 1000 }).default(100),
      before: plainNumber({ whole: true }).optional(),
    }),
    handle: ({ service, query }) => listDeliveries(service.context.store, query),
  }),
  route({
    method: 'post',
    path: '/api/v1/notifications/channels/:id/test',
    role: 'operator',
    summary: 'Send a test message through a channel',
    returns: '{channel, type, ok, error}, when the receiver has answered or the time is up.',
    handle({ service, params, actor }) {
      const channel = lookUp('channel', service.notifier.channels, params.id);
      const entry = { actor: actor.name, action: 'channel-tested', subject: channel.id };
      tryAudit(service.context, entry);
      return channel.test();
    },
  }),
];
