import { join } from 'node:path';
import express, { type Express, type RequestHandler } from 'express';
import helmet from 'helmet';
import { packageRoot } from '../package.js';
import { editorGuard } from './access/editor-guard.js';
import { onlyReads } from './access/gate.js';
import { EDITOR_PATH, HTTP_NODES_PATH, type EmbeddedNodeRed } from './flows/node-red.js';
import type { Host } from './host-parts.js';
import { errorHandler, HttpError } from './http/errors.js';
import { apiRouter } from './http/mount.js';
import type { Route } from './http/route.js';

/** Nothing comes from another host. Only the flow editor needs inline scripts and styles. */
function securityHeaders(scriptSources: string[], styleSources: string[]): RequestHandler {
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        scriptSrc: ["'self'", ...scriptSources],
        styleSrc: ["'self'", ...styleSources],
        imgSrc: ["'self'", 'data:'],
        fontSrc: ["'self'", 'data:'],
        objectSrc: ["'none'"],
        baseUri: ["'self'"],
        formAction: ["'self'"],
        frameAncestors: ["'self'"],
      },
    },
    // Boxes are reached by address and with home-made certificates; pinning HTTPS locks people out.
    strictTransportSecurity: false,
    crossOriginOpenerPolicy: false,
    originAgentCluster: false,
    referrerPolicy: { policy: 'same-origin' },
  });
}

function httpNodesGuard(host: Host): RequestHandler {
  return (request, _response, next) => {
    host.gate.admit(request, onlyReads(request) ? 'viewer' : 'operator');
    next();
  };
}

export function createApp(
  host: Host,
  routes: readonly Route[],
  nodeRed: EmbeddedNodeRed,
  trustProxy: string | undefined,
): Express {
  const app = express();
  if (trustProxy) app.set('trust proxy', trustProxy);

  const editorHeaders = securityHeaders(
    ["'unsafe-inline'", "'unsafe-eval'", 'blob:'],
    ["'unsafe-inline'"],
  );
  app.use(EDITOR_PATH, editorHeaders, editorGuard(host), nodeRed.editor);
  app.use(HTTP_NODES_PATH, httpNodesGuard(host), nodeRed.httpNodes);

  app.use(securityHeaders([], []));
  app.use(apiRouter(routes, host));
  // The web app holds no data, and shows its own sign-in page.
  app.use(express.static(join(packageRoot, 'dist/dashboard')));
  app.use((request) => {
    throw new HttpError(404, `There is no ${request.method} ${request.path.slice(0, 200)}.`);
  });
  app.use(errorHandler(host.running.service.context.log));
  return app;
}
