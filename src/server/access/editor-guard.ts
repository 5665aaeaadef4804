import type { Request, RequestHandler } from 'express';
import { hasRole } from '../../accounts/roles.js';
import { tryAudit } from '../../store/audit.js';
import type { Host } from '../host-parts.js';
import { onlyReads } from './gate.js';

/** The dashboard's page that signs a person in and sends them back, or says why not. */
const WAY_IN = '/#/flows';

/** The requests of Node-RED's admin API that change what runs. */
const changes: [path: RegExp, action: string][] = [
  [/^\/flows\/state\b/i, 'flow-started-or-stopped'],
  [/^\/flows?(\/|$)/i, 'flow-deployed'],
  [/^\/(nodes|plugins)(\/|$)/i, 'flow-palette-changed'],
];

/** Browsers send `Sec-Fetch-Mode` only over HTTPS and to their own computer. */
function isPageLoad(request: Request): boolean {
  const asksForPage = request.headers.accept?.startsWith('text/html') ?? false;
  return request.path === '/' && (asksForPage || request.headers['sec-fetch-mode'] === 'navigate');
}

/** Lets only admins into the flow editor, and records what they change there. */
export function editorGuard(host: Host): RequestHandler {
  return (request, response, next) => {
    const actor = host.gate.admit(request, 'public');
    if (isPageLoad(request) && !(actor && hasRole(actor, 'admin'))) {
      response.redirect(WAY_IN);
      return;
    }
    host.gate.admit(request, 'admin');
    const [, action] = changes.find(([path]) => path.test(request.path)) ?? [];
    if (actor && action && !onlyReads(request)) {
      // Not "finish": a change also happens when its sender hangs up before the answer.
      response.once('close', () => {
        if (response.statusCode >= 400) return;
        const { context } = host.running.service;
        tryAudit(context, { actor: actor.name, action, subject: context.site.id });
      });
    }
    next();
  };
}
