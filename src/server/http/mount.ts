import express, { type Request, type RequestHandler, type Response, type Router } from 'express';
import type { Actor } from '../../accounts/roles.js';
import { parseInput } from '../../input/validate.js';
import type { Host } from '../host-parts.js';
import { HttpError } from './errors.js';
import { Download, type Route } from './route.js';

const DEFAULT_MAX_BYTES = 100_000;
const NOBODY: Actor = { name: '', role: 'viewer', kind: 'user' };

/** A form's wrapping would be read as rows of the sheet. */
const refuseForms: RequestHandler = (request, _response, next) => {
  if (request.is('multipart')) {
    throw new HttpError(415, 'Send the file itself as the body, such as with curl --data-binary.');
  }
  next();
};

/** Parsers sit on single routes, behind the access check, and so never on Node-RED's paths. */
function bodyParser(route: Route): RequestHandler[] {
  const options = { type: () => true, limit: route.maxBytes ?? DEFAULT_MAX_BYTES };
  if (route.upload) return [refuseForms, express.raw(options)];
  return route.body ? [express.json(options)] : [];
}

/** A form sends `from=` for a field that was left empty. */
function givenParameters(request: Request): Record<string, unknown> {
  return Object.fromEntries(Object.entries(request.query).filter(([, value]) => value !== ''));
}

function send(response: Response, route: Route, result: unknown): void {
  if (response.headersSent) return;
  if (route.status) response.status(route.status);
  if (result === undefined) {
    response.status(204).end();
  } else if (result instanceof Download) {
    if (result.fileName) response.attachment(result.fileName);
    response.type(result.contentType).send(result.content);
  } else {
    response.json(result);
  }
}

export function apiRouter(routes: readonly Route[], host: Host): Router {
  const router = express.Router();
  for (const route of routes) {
    const guard: RequestHandler = (request, response, next) => {
      response.set('Cache-Control', 'no-store');
      response.locals.actor = host.gate.admit(request, route.role) ?? NOBODY;
      next();
    };
    router[route.method](route.path, guard, ...bodyParser(route), async (request, response) => {
      if (route.method !== 'get') await host.running.settled();
      const body: unknown = request.body;
      const result = await route.handle({
        params: request.params as Record<string, string>,
        query: route.query && parseInput(route.query, givenParameters(request)),
        body: route.body && parseInput(route.body, body ?? {}),
        file: Buffer.isBuffer(body) ? body : Buffer.alloc(0),
        actor: response.locals.actor as Actor,
        service: host.running.service,
        host,
        http: { request, response },
      });
      send(response, route, result);
    });
  }
  return router;
}
