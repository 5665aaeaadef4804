import { z } from 'zod';
import { plainNumber } from '../../input/fields.js';
import {
  correctionSchema,
  dateField,
  dateInZone,
  inspectionSchema,
} from '../../maintenance/inspection-input.js';
import type { InspectionView } from '../../maintenance/model.js';
import type { SiteService } from '../../service/site-service.js';
import { HttpError, lookUp } from '../http/errors.js';
import { route } from '../http/route.js';

function inspectionAt(service: SiteService, id = ''): InspectionView {
  const found = /^\d{1,15}$/.test(id) ? service.maintenance.logbook.find(Number(id)) : undefined;
  if (!found) throw new HttpError(404, `There is no inspection "${id.slice(0, 40)}".`);
  return found;
}

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/inspections',
    role: 'viewer',
    summary: 'List inspections, newest first',
    returns: 'Each record with its verdict and findings. all=true adds the corrected ones.',
    query: z.strictObject({
      circuit: z.string().optional(),
      from: dateField.optional(),
      to: dateField.optional(),
      all: z.stringbool().default(false),
      limit: plainNumber({ whole: true, min: 1, max: 100_000 }).default(10_000),
    }),
    handle({ service, query }) {
      const { site } = service.context;
      const [from, to] = [query.from, query.to].map((at) => at && dateInZone(at, site.timezone));
      const found = service.maintenance.logbook.list({ ...query, from, to });
      // The records of a circuit outlast its place in the site file.
      if (found.length === 0 && query.circuit) lookUp('circuit', site.circuits, query.circuit);
      return found;
    },
  }),
  route({
    method: 'post',
    path: '/api/v1/inspections',
    role: 'operator',
    summary: 'Record an inspection',
    returns: 'The record with its verdict and findings, once it is on the disk.',
    status: 201,
    body: inspectionSchema,
    handle: ({ service, body, actor }) => service.maintenance.logbook.addChecked(body, actor.name),
  }),
  route({
    method: 'get',
    path: '/api/v1/inspections/:id',
    role: 'viewer',
    summary: 'Show one inspection',
    returns: 'The record, with every version of it under history.',
    handle({ service, params }) {
      const inspection = inspectionAt(service, params.id);
      return { ...inspection, history: service.maintenance.logbook.versions(inspection) };
    },
  }),
  route({
    method: 'post',
    path: '/api/v1/inspections/:id/corrections',
    role: 'operator',
    summary: 'Correct or withdraw an inspection: give a reason, and the fields that change',
    returns: 'The new record. The original is kept.',
    status: 201,
    body: correctionSchema,
    handle: ({ service, params, body, actor }) =>
      service.maintenance.logbook.correct(inspectionAt(service, params.id).id, body, actor.name),
  }),
  route({
    method: 'get',
    path: '/api/v1/circuits/:id/insulation',
    role: 'viewer',
    summary: "Show the trends of a circuit's insulation resistance and leakage current",
    returns: '{limit, labelResistance, repairedOn, inspections, monitor, leakage}',
    handle: ({ service, params }) =>
      service.maintenance.insulation(lookUp('circuit', service.context.site.circuits, params.id)),
  }),
  route({
    method: 'get',
    path: '/api/v1/maintenance/readiness',
    role: 'viewer',
    summary: 'Say whether the site is ready for winter',
    returns: '{date, status, summary, counts, workList, circuits}',
    handle: ({ service }) => service.maintenance.readiness(),
  }),
  route({
    method: 'get',
    path: '/api/v1/maintenance/due',
    role: 'viewer',
    summary: 'Say when each circuit needs its next inspection',
    returns: '[{circuit, name, status, lastDate, dueDate}], most urgent first.',
    handle: ({ service }) => service.maintenance.due(),
  }),
];
