import { newTokenSchema, newUserSchema, userChangeSchema } from '../../accounts/accounts.js';
import { route } from '../http/route.js';

const USERS = '/api/v1/users';
const TOKENS = '/api/v1/tokens';
const noContent = { status: 204, returns: 'Nothing.' };

export const routes = [
  route({
    method: 'get',
    path: USERS,
    role: 'admin',
    summary: 'List the users',
    returns: '[{name, role, createdAt}]',
    handle: ({ host }) => host.accounts.list('users'),
  }),
  route({
    method: 'post',
    path: USERS,
    role: 'admin',
    summary: 'Create a user',
    returns: '{name, role}',
    status: 201,
    body: newUserSchema,
    async handle({ host, body, actor }) {
      await host.accounts.createUser(body, actor.name);
      return { name: body.name, role: body.role };
    },
  }),
  route({
    method: 'patch',
    path: `${USERS}/:name`,
    role: 'admin',
    summary: "Change a user's role or password",
    ...noContent,
    body: userChangeSchema,
    handle: ({ host, params, body, actor }) =>
      host.accounts.changeUser(params.name ?? '', body, actor.name),
  }),
  route({
    method: 'delete',
    path: `${USERS}/:name`,
    role: 'admin',
    summary: 'Remove a user',
    ...noContent,
    handle: ({ host, params, actor }) => host.accounts.removeUser(params.name ?? '', actor.name),
  }),
  route({
    method: 'get',
    path: TOKENS,
    role: 'admin',
    summary: 'List the API tokens',
    returns: '[{name, role, createdAt}]',
    handle: ({ host }) => host.accounts.list('tokens'),
  }),
  route({
    method: 'post',
    path: TOKENS,
    role: 'admin',
    summary: 'Create an API token',
    returns: '{name, role, token}. The token cannot be shown again.',
    status: 201,
    body: newTokenSchema,
    handle: ({ host, body, actor }) => ({
      ...body,
      token: host.accounts.createToken(body, actor.name),
    }),
  }),
  route({
    method: 'delete',
    path: `${TOKENS}/:name`,
    role: 'admin',
    summary: 'Revoke an API token',
    ...noContent,
    handle: ({ host, params, actor }) => host.accounts.revokeToken(params.name ?? '', actor.name),
  }),
];
