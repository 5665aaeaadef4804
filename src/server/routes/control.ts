import { z } from 'zod';
import { LOCK_OUT_WARNING, SCALDING_WARNING, type ControlView } from '../../control/model.js';
import { Refusal, type Order } from '../../control/orders.js';
import { duration, plainNumber } from '../../input/fields.js';
import { listDisinfections, listSelfTests } from '../../store/control-results.js';
import { DAY_MS, SECOND_MS } from '../../time/durations.js';
import { HttpError, lookUp } from '../http/errors.js';
import { timeField } from '../http/fields.js';
import { route, type Route, type RouteRequest } from '../http/route.js';

const CIRCUIT = '/api/v1/circuits/:id';
const returns = "The circuit's control. 409 says why its state does not allow this.";
const comment = z.string().trim().max(500, 'must be at most 500 characters long').optional();

function give(
  { service, params }: RouteRequest<unknown, unknown>,
  order: Order,
): ControlView | null {
  const { id } = lookUp('circuit', service.context.site.circuits, params.id);
  try {
    service.control.order(id, order);
  } catch (error) {
    throw error instanceof Refusal ? new HttpError(409, error.message) : error;
  }
  return service.control.view(id);
}

function orderRoute(
  method: 'post' | 'delete',
  path: string,
  action: Exclude<Order['action'], 'override-set'>,
  summary: string,
): Route {
  return route<undefined, { comment?: string } | undefined>({
    method,
    path: `${CIRCUIT}/${path}`,
    role: 'operator',
    summary,
    returns,
    body: method === 'post' ? z.strictObject({ comment }) : undefined,
    handle: (request) =>
      give(request, { action, by: request.actor.name, comment: request.body?.comment }),
  });
}

function resultsRoute(
  path: string,
  summary: string,
  list: typeof listSelfTests | typeof listDisinfections,
): Route {
  return route({
    method: 'get',
    path: `${CIRCUIT}/${path}`,
    role: 'viewer',
    summary,
    returns: 'The results, newest first.',
    query: z.strictObject({
      from: timeField.optional(),
      to: timeField.optional(),
      limit: plainNumber({ whole: true, min: 1, max: 10_000 }).default(100),
    }),
    handle({ service, params, query }) {
      const { site, store } = service.context;
      const { id } = lookUp('circuit', site.circuits, params.id);
      return list(store, id, { fromMs: query.from, toMs: query.to, limit: query.limit });
    },
  });
}

export const routes = [
  route({
    method: 'post',
    path: `${CIRCUIT}/override`,
    role: 'operator',
    summary: 'Switch a circuit on or off by hand, for up to 7 days',
    returns,
    body: z.strictObject({
      on: z.boolean(),
      duration: duration({ min: SECOND_MS, max: 7 * DAY_MS }),
      comment,
    }),
    handle: (request) =>
      give(request, {
        action: 'override-set',
        by: request.actor.name,
        on: request.body.on,
        durationMs: request.body.duration,
        comment: request.body.comment,
      }),
  }),
  orderRoute('delete', 'override', 'override-ended', 'Hand a circuit back to its control mode'),
  orderRoute('post', 'lock-out', 'locked-out', `Lock a circuit out. ${LOCK_OUT_WARNING}`),
  orderRoute('delete', 'lock-out', 'lock-out-ended', 'End a lock-out'),
  orderRoute('post', 'trip-reset', 'trip-reset', 'Reset a latched ground-fault trip'),
  orderRoute('post', 'self-test', 'self-test-requested', 'Start a self-test'),
  orderRoute(
    'post',
    'disinfection',
    'disinfection-requested',
    `Start a disinfection. ${SCALDING_WARNING}`,
  ),
  orderRoute('delete', 'disinfection', 'disinfection-stopped', 'Stop a running disinfection'),
  resultsRoute('self-tests', "List a circuit's self-tests", listSelfTests),
  resultsRoute('disinfections', "List a circuit's disinfection attempts", listDisinfections),
];
