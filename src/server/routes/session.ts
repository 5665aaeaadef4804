import { z } from 'zod';
import { newPassword } from '../../accounts/accounts.js';
import { accountName } from '../../accounts/names.js';
import type { Actor } from '../../accounts/roles.js';
import { sameSecret } from '../../accounts/secrets.js';
import { tryAudit } from '../../store/audit.js';
import { formatDuration, SECOND_MS } from '../../time/durations.js';
import { HttpError } from '../http/errors.js';
import { route, type RouteRequest } from '../http/route.js';

export interface SessionView {
  /** Null when nobody is signed in. */
  user: Actor | null;
  /** There is no admin yet: the link in the service's log creates one. */
  setupNeeded: boolean;
  simulated: boolean;
}

const givenPassword = z.string().max(1000);

async function checkPassword(
  { host, service, http }: RouteRequest<unknown, unknown>,
  name: string,
  password: string,
): Promise<Actor | undefined> {
  const address = http.request.ip ?? '';
  const refusal = host.throttle.admit(address, name, service.context.clock.now().monotonicMs);
  if (refusal) {
    http.response.set('Retry-After', String(Math.ceil(refusal.waitMs / SECOND_MS)));
    throw new HttpError(429, `Too many tries. Wait ${formatDuration(refusal.waitMs)}.`);
  }
  const actor = await host.accounts.actorByPassword(name, password);
  if (actor) host.throttle.succeeded(address, name);
  return actor;
}

function audit(
  { service, http }: RouteRequest<unknown, unknown>,
  action: string,
  user: string,
): void {
  const detail = `From ${http.request.ip ?? 'an unknown address'}`;
  tryAudit(service.context, { actor: user, action, subject: user, detail });
}

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/session',
    role: 'public',
    summary: 'Tell who is signed in',
    returns: '{user, setupNeeded, simulated}',
    handle: ({ host, actor }): SessionView => ({
      user: actor.name === '' ? null : actor,
      setupNeeded: !host.accounts.hasAdmin(),
      simulated: host.simulated,
    }),
  }),
  route({
    method: 'post',
    path: '/api/v1/session',
    role: 'public',
    summary: 'Sign in',
    returns: 'The user, and a session cookie. 429 after too many wrong passwords.',
    body: z.strictObject({ name: z.string().trim().max(200), password: givenPassword }),
    async handle(request) {
      const user = await checkPassword(request, request.body.name, request.body.password);
      if (!user) throw new HttpError(401, 'The name or the password is wrong.');
      request.host.gate.signIn(request.http.request, request.http.response, user.name);
      audit(request, 'signed-in', user.name);
      return user;
    },
  }),
  route({
    method: 'delete',
    path: '/api/v1/session',
    role: 'public',
    summary: 'Sign out',
    returns: 'Nothing.',
    status: 204,
    handle(request) {
      const { host, http, actor } = request;
      host.gate.signOut(http.request, http.response);
      if (actor.kind === 'user' && actor.name !== '') audit(request, 'signed-out', actor.name);
    },
  }),
  route({
    method: 'put',
    path: '/api/v1/session/password',
    role: 'viewer',
    summary: 'Change your own password',
    returns: 'Nothing. Your other sessions end.',
    status: 204,
    body: z.strictObject({ currentPassword: givenPassword, password: newPassword }),
    async handle(request) {
      const { host, actor, body, http } = request;
      if (actor.kind !== 'user') throw new HttpError(400, 'A token has no password.');
      if (!(await checkPassword(request, actor.name, body.currentPassword))) {
        throw new HttpError(400, 'The current password is wrong.');
      }
      await host.accounts.changeUser(actor.name, { password: body.password }, actor.name);
      host.gate.signIn(http.request, http.response, actor.name);
    },
  }),
  route({
    method: 'post',
    path: '/api/v1/setup',
    role: 'public',
    summary: 'Create the first admin, with the code of the link that the service printed',
    returns: 'The user, and a session cookie.',
    status: 201,
    body: z.strictObject({ code: z.string(), name: accountName, password: newPassword }),
    async handle({ host, body: { code, name, password }, http }) {
      const expected = host.setupCode;
      if (expected === undefined || host.accounts.hasAdmin() || !sameSecret(code, expected)) {
        throw new HttpError(403, 'This link has been used, or is from an earlier start.');
      }
      // Spent before the slow hashing, so that two requests cannot both use it.
      host.setupCode = undefined;
      await host.accounts
        .createUser({ name, password, role: 'admin' }, name)
        .catch((error: unknown) => {
          host.setupCode = expected;
          throw error;
        });
      host.gate.signIn(http.request, http.response, name);
      return host.accounts.actorByName(name);
    },
  }),
];
