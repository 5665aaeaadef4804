import type { ErrorRequestHandler } from 'express';
import type { Logger } from 'pino';
import { isRecord } from '../../input/fields.js';
import { errorMessage, InputError, type Problem } from '../../input/problems.js';
import { unknownName } from '../../input/suggest.js';
import { isDamage, RESTORE_ADVICE, StorageError } from '../../store/store.js';

/** The body of every answer that is not a success. */
export interface ErrorBody {
  error: string;
  problems?: Problem[];
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The entry with this id, or a 404 that suggests the right one. */
export function lookUp<T>(what: string, entries: ReadonlyMap<string, T>, id = ''): T {
  const entry = entries.get(id);
  if (entry !== undefined) return entry;
  throw new HttpError(404, unknownName(what, id.slice(0, 100), [...entries.keys()]));
}

function describe(error: unknown): [status: number, ErrorBody] | undefined {
  if (error instanceof HttpError) return [error.status, { error: error.message }];
  if (error instanceof InputError) return [400, { error: error.message, problems: error.problems }];
  if (error instanceof StorageError) return [503, { error: error.message }];
  if (isDamage(error))
    return [503, { error: `This part of the store is damaged. ${RESTORE_ADVICE}` }];

  // Express and its body parsers mark the client's mistakes with a status.
  if (!isRecord(error) || typeof error.status !== 'number' || error.status >= 500) return undefined;
  if (error.type === 'entity.parse.failed') return [400, { error: 'The body is not valid JSON.' }];
  if (error.type === 'entity.too.large') {
    return [413, { error: `The body is larger than the limit of ${String(error.limit)} bytes.` }];
  }
  return [error.status, { error: errorMessage(error) }];
}

export function errorHandler(log: Logger): ErrorRequestHandler {
  return (error: unknown, request, response, next) => {
    if (response.headersSent) {
      next(error);
      return;
    }
    const known = describe(error);
    if (!known) {
      const trace = error instanceof Error ? error.stack : errorMessage(error);
      log.error(`${request.method} ${request.path} failed: ${trace ?? ''}`);
    }
    const [status, body] = known ?? [
      500,
      { error: 'Something went wrong. The log has the details.' },
    ];
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    response.status(status).json(body);
  };
}
