import { z } from 'zod';
import { version } from '../../package.js';
import type { Route } from './route.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;

function jsonSchema(schema: z.ZodType): JsonSchema {
  const converted = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  delete converted.$schema;
  return converted;
}

function parameters(route: Route): object[] {
  const inPath = [...route.path.matchAll(/:(\w+)/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const { properties = {}, required = [] } = route.query ? jsonSchema(route.query) : {};
  const inQuery = Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    schema,
  }));
  return [...inPath, ...inQuery];
}

function requestBody(route: Route): object | undefined {
  if (route.upload) return { required: true, content: { 'application/octet-stream': {} } };
  return route.body && { content: { 'application/json': { schema: jsonSchema(route.body) } } };
}

function operation(route: Route): object {
  const isPublic = route.role === 'public';
  return {
    summary: route.summary,
    description: isPublic ? 'Needs no login.' : `Needs the ${route.role} role.`,
    'x-role': route.role,
    security: isPublic ? [] : [{ token: [] }],
    parameters: parameters(route),
    requestBody: requestBody(route),
    responses: {
      [route.status ?? 200]: { description: route.returns },
      default: { $ref: '#/components/responses/error' },
    },
  };
}

const errorSchema = z.object({
  error: z.string(),
  problems: z
    .array(z.object({ key: z.string().optional(), line: z.int().optional(), message: z.string() }))
    .optional(),
});

export function openApiDocument(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    (paths[route.path.replace(/:(\w+)/g, '{$1}')] ??= {})[route.method] = operation(route);
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Heatwarden',
      version,
      description: 'Times are ISO 8601 UTC; values are metric.',
    },
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      responses: {
        error: {
          description: '400 bad input, 401 no login, 403 wrong role, 404 not found, 503 not saved.',
          content: { 'application/json': { schema: jsonSchema(errorSchema) } },
        },
      },
    },
  };
}
