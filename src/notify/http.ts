import { request as httpRequest, STATUS_CODES, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { version } from '../package.js';
import { MINUTE_MS, SECOND_MS } from '../time/durations.js';
import { readAuthority, SendError } from './failure.js';

export interface Call {
  method: 'GET' | 'POST';
  url: URL;
  headers?: Record<string, string>;
  body?: string;
  caFile?: string;
}

const LONGEST_RETRY_AFTER_MS = 15 * MINUTE_MS;
const REFUSALS = [400, 413, 415, 422];

function adviceFor(status: number): string {
  if (status < 400) return 'Redirects are not followed: give the final address.';
  if (status === 401 || status === 403) return 'Check the token, the secret or the headers.';
  if (status === 404 || status === 410) return 'Check the address: it may have been withdrawn.';
  if (status === 429) return 'It asks for fewer messages.';
  return status < 500 ? "Check the address and the channel's format." : 'The fault is at its end.';
}

/** The answer's body is left unread: error pages tend to repeat the address. */
function failureOf({ statusCode = 0, headers }: IncomingMessage): SendError {
  const status = `${statusCode} ${STATUS_CODES[statusCode] ?? ''}`.trim();
  const askedMs = (Number(headers['retry-after']) || 0) * SECOND_MS;
  return new SendError(`The receiver answered ${status}. ${adviceFor(statusCode)}`, {
    refused: REFUSALS.includes(statusCode),
    waitMs: Math.min(askedMs, LONGEST_RETRY_AFTER_MS),
  });
}

/** Succeeds on a 2xx answer. */
export function call(what: Call, signal: AbortSignal): Promise<void> {
  const { method, url, body } = what;
  const request = url.protocol === 'https:' ? httpsRequest : httpRequest;
  const headers = { 'user-agent': `Heatwarden/${version}`, ...what.headers };
  return new Promise((resolve, reject) => {
    // A new connection each time: one that sat idle behind a router is often dead.
    const options = { method, headers, signal, agent: false, ca: readAuthority(what.caFile) };
    request(url, options, (response) => {
      const status = response.statusCode ?? 0;
      if (status >= 200 && status < 300) resolve();
      else reject(failureOf(response));
      response.destroy();
    })
      .on('error', reject)
      .end(body);
  });
}
