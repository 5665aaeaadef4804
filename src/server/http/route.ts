import type { Request, Response } from 'express';
import type { z } from 'zod';
import type { Actor, UserRole } from '../../accounts/roles.js';
import type { SiteService } from '../../service/site-service.js';
import type { Host } from '../host-parts.js';

export interface RouteRequest<Query, Body> {
  params: Record<string, string | undefined>;
  query: Query;
  body: Body;
  /** The uploaded file of a route with `upload`, else empty. */
  file: Buffer;
  /** On a public route, nobody may be signed in: the name is then empty. */
  actor: Actor;
  service: SiteService;
  host: Host;
  http: { request: Request; response: Response };
}

/** One operation of the API. The same description guards it, validates it and documents it. */
export interface Route<Query = unknown, Body = unknown> {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** The whole path, with `:name` for parameters. */
  path: string;
  role: UserRole | 'public';
  summary: string;
  /** What comes back, in words. */
  returns: string;
  /** The status on success, if not 200. */
  status?: number;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** The request's body is a file, as it is, and not JSON. */
  upload?: boolean;
  /** The size limit of the body, if not 100 kB. */
  maxBytes?: number;
  /** Gives the answer: data for JSON, a Download, or nothing for 204. */
  handle(request: RouteRequest<Query, Body>): unknown;
}

/** Lets the handler's types follow from the schemas. */
export function route<Query = undefined, Body = undefined>(description: Route<Query, Body>): Route {
  return description;
}

/** An answer that is not JSON. With a file name, browsers save it. */
export class Download {
  constructor(
    readonly contentType: string,
    readonly content: string | Buffer,
    readonly fileName?: string,
  ) {}
}
