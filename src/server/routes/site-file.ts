import { z } from 'zod';
import { MAX_SITE_FILE_BYTES } from '../../site/load.js';
import { route } from '../http/route.js';

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/site/file',
    role: 'admin',
    summary: 'Read the site file',
    returns:
      '{name, text, revision, inEffect, reloadFailure}. Secrets that are written in the file are masked.',
    handle: ({ host }) => host.siteFile.view(),
  }),
  route({
    method: 'post',
    path: '/api/v1/site/file/validate',
    role: 'admin',
    summary: 'Look for mistakes in a site file without applying it',
    returns:
      '{problems: [{line, column, key, message}], losses}. The losses say what applying it would end or delete.',
    body: z.strictObject({ text: z.string() }),
    maxBytes: MAX_SITE_FILE_BYTES,
    handle: ({ host, body }) => host.siteFile.check(body.text),
  }),
  route({
    method: 'put',
    path: '/api/v1/site/file',
    role: 'admin',
    summary: 'Save the site file and apply it without a restart',
    returns: 'The saved file. 409 if it has changed since that revision.',
    body: z.strictObject({ text: z.string(), revision: z.string() }),
    maxBytes: MAX_SITE_FILE_BYTES,
    async handle({ host, body, actor }) {
      await host.siteFile.replace(body.text, body.revision, actor.name);
      return host.siteFile.view();
    },
  }),
];
