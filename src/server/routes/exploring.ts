// Finding and trying devices. These routes reach only buses of the site file, and only read.
import { z } from 'zod';
import { tables, type Bus } from '../../devices/model.js';
import { addressField } from '../../devices/point-schema.js';
import type { Parameter } from '../../devices/profile.js';
import { InputError } from '../../input/problems.js';
import { parseInput } from '../../input/validate.js';
import { unitField } from '../../modbus/scan-plan.js';
import { listSerialPorts } from '../../modbus/serial-ports.js';
import { readTrialDevice } from '../../site/sections/fieldbus.js';
import { tryAudit } from '../../store/audit.js';
import { HttpError, lookUp } from '../http/errors.js';
import { route, type RouteRequest } from '../http/route.js';

export interface ProfileView {
  id: string;
  name: string;
  source: string | null;
  notes: string[];
  parameters: (Parameter & { name: string })[];
}

const SCAN =
  '{state, reason, unitsTried, unitsToTry, answersEveryUnit, units: [{unit, device, state, reason, suggestions: [{profile, name, certainty, parameters, open, tied}]}]}';
const DEVICE =
  '{id, bus, unit, profile, online, reason, ok, points: [{id, table, address, raw, value, unit, quality, reason, usedBy, hints}]}';

const typed = z.union([z.string(), z.number()]);
const mapping = z.record(z.string(), z.unknown());

function busOf({ service, params }: RouteRequest<unknown, unknown>): Bus {
  return lookUp('bus', service.context.site.buses, params.id);
}

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/serial-ports',
    role: 'admin',
    summary: "List this computer's serial ports, without opening them",
    returns: '[{path, label}]',
    handle: () => listSerialPorts(),
  }),
  route({
    method: 'get',
    path: '/api/v1/profiles',
    role: 'admin',
    summary: "List the device profiles, the site's own included",
    returns:
      '[{id, name, source, notes, parameters: [{name, description, choices, min, max, default}]}]',
    handle: ({ host }): ProfileView[] =>
      Array.from(host.explorer.library().readable(), ([id, profile]) => ({
        id,
        name: profile.name,
        source: profile.source ?? null,
        notes: profile.notes,
        parameters: Array.from(profile.parameters, ([name, parameter]) => ({ name, ...parameter })),
      })),
  }),
  route({
    method: 'post',
    path: '/api/v1/buses/:id/scan',
    role: 'admin',
    summary: 'Start to look for devices on a bus, between its polls',
    returns: `${SCAN}. 409 while a scan of this bus is running.`,
    status: 202,
    body: z.strictObject({
      from: typed.optional(),
      to: typed.optional(),
      timeout: typed.optional(),
    }),
    handle(request) {
      const { host, body, actor } = request;
      const bus = busOf(request);
      if (host.explorer.scanOf(bus)?.view.state === 'running') {
        throw new HttpError(
          409,
          'This connection is being scanned. Wait for that scan, or stop it.',
        );
      }
      return host.explorer.startScan(bus, body, actor.name).view;
    },
  }),
  route({
    method: 'get',
    path: '/api/v1/buses/:id/scan',
    role: 'admin',
    summary: 'Show how far the latest scan of a bus is, and what it has found',
    returns: `${SCAN}, or null if there was none.`,
    handle: (request) => request.host.explorer.scanOf(busOf(request))?.view ?? null,
  }),
  route({
    method: 'delete',
    path: '/api/v1/buses/:id/scan',
    role: 'admin',
    summary: 'Stop the scan of a bus, and keep what it has found',
    returns: 'Nothing.',
    handle(request) {
      const { host, service, actor } = request;
      const bus = busOf(request);
      const job = host.explorer.scanOf(bus);
      if (job?.view.state !== 'running') return;
      job.stop();
      tryAudit(service.context, { actor: actor.name, action: 'bus-scan-stopped', subject: bus.id });
    },
  }),
  route({
    method: 'get',
    path: '/api/v1/buses/:id/points',
    role: 'admin',
    summary: 'Read every point of the devices on a bus now, also those that no circuit uses',
    returns: `[${DEVICE}]`,
    handle: (request) => request.host.explorer.points(busOf(request), request.actor.name),
  }),
  route({
    method: 'post',
    path: '/api/v1/buses/:id/probe',
    role: 'admin',
    summary: 'Read a unit through a profile or through points, without saving anything',
    returns: DEVICE,
    body: z.strictObject({
      unit: typed,
      profile: z.string().optional(),
      parameters: mapping.optional(),
      limits: mapping.optional(),
      points: mapping.optional(),
    }),
    handle(request) {
      const { host, body, actor } = request;
      const bus = busOf(request);
      const device = readTrialDevice(body, bus, host.explorer.library());
      if (device.ok) return host.explorer.tryDevice(bus, device.value, actor.name);
      const problems = device.mistakes.map(({ path, message }) => ({
        key: path.join('.') || undefined,
        message,
      }));
      throw new InputError(
        problems.length > 0 ? problems : 'The file of this profile has mistakes.',
      );
    },
  }),
  route({
    method: 'post',
    path: '/api/v1/buses/:id/words',
    role: 'admin',
    summary: 'Read the raw words at an address, and give each way of reading them',
    returns: '{words, reason, interpretations: [{type, order, value}]}',
    body: z.strictObject({ unit: typed, table: z.enum(tables), address: addressField }),
    handle(request) {
      const { host, body, actor } = request;
      const bus = busOf(request);
      const { unit } = parseInput(z.object({ unit: unitField(bus) }), body);
      return host.explorer.rawWords(bus, { ...body, unit }, actor.name);
    },
  }),
];
