import type { IncomingMessage } from 'node:http';
import { parse as parseCookies } from 'cookie';
import type { Request, Response } from 'express';
import type { Accounts } from '../../accounts/accounts.js';
import { hasRole, type Actor, type UserRole } from '../../accounts/roles.js';
import { SESSION_MS, type Sessions } from '../../accounts/sessions.js';
import { HttpError } from '../http/errors.js';

const SESSION_COOKIE = 'heatwarden_session';

export function onlyReads(request: IncomingMessage): boolean {
  return ['GET', 'HEAD'].includes(request.method ?? '') && request.headers.upgrade === undefined;
}

function bearerToken(request: IncomingMessage): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
}

function sessionSecret(request: IncomingMessage): string | undefined {
  return parseCookies(request.headers.cookie ?? '')[SESSION_COOKIE];
}

/** The one access check for the API, WebSockets, the flow editor and HTTP-in nodes. */
export class Gate {
  constructor(
    private readonly accounts: Accounts,
    private readonly sessions: Sessions,
    private readonly publicUrl: URL | undefined,
  ) {}

  /** Who is asking. Throws an HttpError if they may not; a public route may have nobody. */
  admit(request: IncomingMessage, needed: UserRole | 'public'): Actor | undefined {
    // A browser attaches cookies by itself, but never a token, so only cookies can be abused.
    if (!onlyReads(request) && bearerToken(request) === undefined && this.isCrossSite(request)) {
      throw new HttpError(
        403,
        'This request came from another site. Behind a proxy, set --public-url.',
      );
    }
    const actor = this.identify(request);
    if (needed === 'public') return actor;
    if (!actor && bearerToken(request) !== undefined) {
      throw new HttpError(401, 'This token is unknown, or has been revoked.');
    }
    if (!actor) throw new HttpError(401, 'Sign in, or send "Authorization: Bearer TOKEN".');
    if (!hasRole(actor, needed)) throw new HttpError(403, `This needs the ${needed} role.`);
    return actor;
  }

  signIn(request: Request, response: Response, user: string): void {
    response.cookie(SESSION_COOKIE, this.sessions.open(user), {
      httpOnly: true,
      // Not "strict": a link in an alarm e-mail should open signed in.
      sameSite: 'lax',
      secure: request.secure,
      maxAge: SESSION_MS,
    });
  }

  signOut(request: Request, response: Response): void {
    const secret = sessionSecret(request);
    response.clearCookie(SESSION_COOKIE);
    if (secret !== undefined) this.sessions.close(secret);
  }

  private identify(request: IncomingMessage): Actor | undefined {
    const token = bearerToken(request);
    if (token !== undefined) return this.accounts.actorByToken(token);
    const secret = sessionSecret(request);
    const user = secret === undefined ? undefined : this.sessions.userOf(secret);
    return user === undefined ? undefined : this.accounts.actorByName(user);
  }

  private isCrossSite({ headers }: IncomingMessage): boolean {
    if (headers.origin === undefined) return headers['sec-fetch-site'] === 'cross-site';
    const origin = URL.parse(headers.origin);
    return !origin || (origin.host !== headers.host && origin.origin !== this.publicUrl?.origin);
  }
}
