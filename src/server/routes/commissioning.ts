import { z } from 'zod';
import { text } from '../../input/fields.js';
import { reportOptionFields } from '../../service/maintenance/reports.js';
import {
  commissioning,
  confirmTestAlarm,
  makeRecord,
  sendTestAlarms,
} from '../../service/setup/commissioning.js';
import { lookUp } from '../http/errors.js';
import { Download, route } from '../http/route.js';

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/commissioning',
    role: 'admin',
    summary: 'Show for each circuit whether it is read, was seen heating, and has reached someone',
    returns:
      '{summary, counts, awaitingCode, circuits: [{id, name, proven, read, heating, told}]}. Each check is {state, detail}, and its state is passed, open or failed.',
    handle: ({ service }) => commissioning(service),
  }),
  route({
    method: 'post',
    path: '/api/v1/commissioning/test-alarms',
    role: 'admin',
    summary:
      'Send a test alarm with a code, by the routes that a failure of the circuits would take',
    returns: '{sent: [{channel, circuits}], unrouted}. Without circuits, it is about all of them.',
    body: z.strictObject({ circuits: z.array(z.string()).min(1).optional() }),
    handle({ service, body, actor }) {
      const { circuits } = service.context.site;
      const ids = [...new Set(body.circuits ?? circuits.keys())];
      return sendTestAlarms(
        service,
        ids.map((id) => lookUp('circuit', circuits, id)),
        actor.name,
      );
    },
  }),
  route({
    method: 'post',
    path: '/api/v1/commissioning/confirmations',
    role: 'admin',
    summary: 'Confirm by its code that a test alarm has reached a person',
    returns: '{channel, circuits}',
    body: z.strictObject({ code: text(20) }),
    handle: ({ service, body, actor }) =>
      confirmTestAlarm(service, body.code.replace(/\s/g, ''), actor.name),
  }),
  route({
    method: 'get',
    path: '/api/v1/commissioning/record',
    role: 'admin',
    summary: 'Make the commissioning record',
    returns: 'The record, as a file to save.',
    query: z.strictObject({ format: reportOptionFields.format }),
    async handle({ service, query, actor }) {
      const { contentType, content, fileName } = await makeRecord(
        service,
        query.format,
        actor.name,
      );
      return new Download(contentType, content, fileName);
    },
  }),
];
