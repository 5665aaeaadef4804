import { z } from 'zod';
import { MAX_SITE_FILE_BYTES } from '../../site/load.js';
import { route } from '../http/route.js';

const MOST_EDITS = 5000;

const step = z.union([z.string().min(1).max(200), z.int().min(0)]);
const edit = z.strictObject({
  path: z
    .array(step.refine((name) => name !== '__proto__'))
    .min(1)
    .max(12),
  value: z.unknown().optional(),
});
const editRequest = z.strictObject({
  revision: z.string(),
  edits: z.array(edit).max(MOST_EDITS),
  overrule: z.string().optional(),
});

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/site/settings',
    role: 'admin',
    summary: 'Read the site file as data',
    returns: '{revision, data}. Values are as they are written, and secrets are masked.',
    handle: ({ host }) => host.siteEdits.settings(),
  }),
  route({
    method: 'post',
    path: '/api/v1/site/settings/preview',
    role: 'admin',
    summary: 'Say what changing some keys of the site file would do',
    returns:
      '{changes: [{key, from, to}], effects, losses, conflict}. 400 with the key of each mistake.',
    body: editRequest,
    maxBytes: MAX_SITE_FILE_BYTES,
    handle: ({ host, body }) => host.siteEdits.preview(body),
  }),
  route({
    method: 'patch',
    path: '/api/v1/site/settings',
    role: 'admin',
    summary: 'Change some keys of the site file in place, and apply it',
    returns: 'The new settings. 409 if someone has changed the same keys since that revision.',
    body: editRequest,
    maxBytes: MAX_SITE_FILE_BYTES,
    handle: ({ host, body, actor }) => host.siteEdits.apply(body, actor.name),
  }),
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
