import { request as httpRequest, STATUS_CODES, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { DateTime } from 'luxon';
import { version } from '../package.js';
import type { Clock } from '../time/clock.js';
import { MINUTE_MS, SECOND_MS } from '../time/durations.js';
import { readAuthority, SendError } from './failure.js';

export interface Call {
  method: 'GET' | 'POST';
  url: URL;
  headers?: Record<string, string>;
  body?: string;
  caFile?: string;
  /** Reads the start of an error's body, for a service whose status does not tell the cause. */
  causeIn?: (body: string) => string | undefined;
}

const LONGEST_RETRY_AFTER_MS = 15 * MINUTE_MS;
const MOST_ERROR_CHARACTERS = 4000;
const REFUSALS = [400, 413, 415, 422];

function adviceFor(status: number): string {
  if (status < 400) return 'Redirects are not followed: give the final address.';
  if (status === 401 || status === 403) return 'Check the token, the secret or the headers.';
  if (status === 404 || status === 410) return 'Check the address: it may have been withdrawn.';
  if (status === 429) return 'It asks for fewer messages.';
  return status < 500 ? "Check the address and the channel's format." : 'The fault is at its end.';
}

/** A date is held against the receiver's own clock if it tells it, as ours may be wrong. */
function askedWaitMs({ headers }: IncomingMessage, nowMs: number): number {
  const asked = headers['retry-after'] ?? '';
  const waitMs = Number.isNaN(Number(asked))
    ? httpDateMs(asked) - (httpDateMs(headers.date ?? '') || nowMs)
    : Number(asked) * SECOND_MS;
  return waitMs > 0 ? Math.min(waitMs, LONGEST_RETRY_AFTER_MS) : 0;
}

function httpDateMs(text: string): number {
  return DateTime.fromHTTP(text).toMillis();
}

async function startOfBody(response: IncomingMessage): Promise<string> {
  let body = '';
  for await (const chunk of response.setEncoding('utf8')) {
    body += String(chunk);
    if (body.length >= MOST_ERROR_CHARACTERS) break;
  }
  return body;
}

/** The answer's body is never quoted: error pages tend to repeat the address. */
async function failureOf(response: IncomingMessage, what: Call, clock: Clock): Promise<SendError> {
  const { statusCode = 0 } = response;
  const status = `${statusCode} ${STATUS_CODES[statusCode] ?? ''}`.trim();
  const cause = what.causeIn?.(await startOfBody(response).catch(() => ''));
  return new SendError(`The receiver answered ${status}. ${cause ?? adviceFor(statusCode)}`, {
    refused: cause === undefined && REFUSALS.includes(statusCode),
    waitMs: askedWaitMs(response, clock.now().timeMs),
  });
}

/** Succeeds on a 2xx answer. */
export async function call(what: Call, clock: Clock, signal: AbortSignal): Promise<void> {
  const { method, url, body } = what;
  const request = url.protocol === 'https:' ? httpsRequest : httpRequest;
  const headers = { 'user-agent': `Heatwarden/${version}`, ...what.headers };
  // A new connection each time: one that sat idle behind a router is often dead.
  const options = { method, headers, signal, agent: false, ca: readAuthority(what.caFile) };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(url, options, resolve).on('error', reject).end(body);
  });
  try {
    const status = response.statusCode ?? 0;
    if (status < 200 || status >= 300) throw await failureOf(response, what, clock);
  } finally {
    response.destroy();
  }
}
