// What InfluxDB's answers mean for the data that was sent.
import { isRecord } from '../input/fields.js';

const LONGEST_MESSAGE = 200;

export interface Answer {
  status: number;
  body: string;
}

/**
 * `unreachable` and `refused` say nothing about the points, which must be kept: the first may pass
 * by itself, the second needs a person. `rejected` and `too-large` never succeed unchanged.
 */
export type Failure = 'unreachable' | 'refused' | 'rejected' | 'too-large';

/** A field that the database already holds with another type. InfluxDB 3 names no measurement. */
export interface FieldConflict {
  field: string;
  measurement?: string;
}

/** Carries a short text only: the library's own errors hold the credentials. */
export class InfluxError extends Error {
  constructor(
    message: string,
    readonly failure: Failure = 'unreachable',
    readonly status?: number,
    /** Set when the server says that it stored all points but this many. */
    readonly dropped?: number,
    readonly conflict?: FieldConflict,
  ) {
    super(message.replace(/\s+/g, ' ').trim().slice(0, LONGEST_MESSAGE));
  }
}

const ABOUT_POINTS =
  /partial write|unable to parse (?!auth)|pars\w+ failed|line protocol|conflict|column type/i;
const ABOUT_SETTINGS = /auth|token|database|bucket|precision/i;

const CONFLICTS = [
  /input field "(?<field>[^"]+)" on measurement "(?<measurement>[^"]+)"/,
  /invalid column type for column '(?<field>[^']+)'/,
];

/** InfluxDB 3 gives the reason in `data`, for the first bad line or as a list for each. */
function detailIn(data: unknown): unknown {
  const [first] = [data].flat();
  return isRecord(first) ? first.error_message : undefined;
}

/** The text of InfluxDB's own JSON error. Any other body may be a proxy's. */
function reasonIn(body: string): string | undefined {
  try {
    const { data, error, message } = JSON.parse(body) as Record<string, unknown>;
    return [detailIn(data), error, message].find((text) => typeof text === 'string');
  } catch {
    return undefined;
  }
}

function conflictIn(reason: string): FieldConflict | undefined {
  const found = CONFLICTS.map((pattern) => pattern.exec(reason)?.groups).find(Boolean);
  return found?.field ? { field: found.field, measurement: found.measurement } : undefined;
}

/** A proxy or a wrong setting can answer 400 to everything, and that must not empty the queue. */
function failureOf({ status, body }: Answer, reason: string | undefined): Failure {
  if (status >= 500 || status === 408 || status === 429) return 'unreachable';
  if (status === 413) return 'too-large';
  if (status !== 400 && status !== 422) return 'refused';
  if (ABOUT_POINTS.test(body)) return 'rejected';
  return reason === undefined || ABOUT_SETTINGS.test(reason) ? 'refused' : 'rejected';
}

/** Undefined when the answer to a write says that it was stored. */
export function writeError(answer: Answer): InfluxError | undefined {
  const { status, body } = answer;
  if (status < 300 && body.trim() === '') return undefined;

  const reason = reasonIn(body);
  const foreign = status < 400 || body.trimStart().startsWith('<');
  const text = reason ?? (foreign ? 'this answer is not from InfluxDB' : body);
  const dropped = Number(/partial write.* dropped=(\d+)/s.exec(text)?.[1] ?? 0);
  const message = `HTTP ${status}${text === '' ? '' : `: ${text}`}`;
  const failure = failureOf(answer, reason);
  return new InfluxError(message, failure, status, dropped || undefined, conflictIn(text));
}
