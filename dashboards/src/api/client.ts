import type { ErrorBody, Problem } from './types.js';

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
type Query = Record<string, string | number | boolean | undefined>;

const TIMEOUT_MS = 90_000;

export class ApiError extends Error {
  constructor(
    message: string,
    readonly problems: Problem[] = [],
  ) {
    super(message);
  }
}

/** Tells of each request that was refused for who sent it. */
export const refusals = new EventTarget();

export function asApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  return new ApiError(error instanceof Error ? error.message : String(error));
}

/** A template tag that keeps each value inside its own segment of the path. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

export function withQuery(address: string, query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const text = new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
  return text ? `${address}?${text}` : address;
}

export function apiUrl(address: string): string {
  return `api/v1/${address}`;
}

function encode(body: unknown): RequestInit {
  if (body === undefined) return {};
  return body instanceof Blob
    ? { body, headers: { 'content-type': 'application/octet-stream' } }
    : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
}

async function send(method: Method, address: string, body?: unknown): Promise<Response> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const response = await fetch(apiUrl(address), { method, signal, ...encode(body) }).catch(() => {
    throw new ApiError('Heatwarden does not answer. Check the connection and try again.');
  });
  if (response.ok) return response;
  // A proxy's error page is not JSON.
  const answer = (await response.json().catch(() => ({}))) as Partial<ErrorBody>;
  const { status } = response;
  if (status === 401 || status === 403) refusals.dispatchEvent(new Event('refused'));
  if (status === 401 && address !== 'session') {
    throw new ApiError('Your sign-in had ended, so nothing was done. Try again.');
  }
  throw new ApiError(answer.error ?? `The request failed (${status}).`, answer.problems);
}

export async function api<T = undefined>(
  method: Method,
  address: string,
  body?: unknown,
): Promise<T> {
  const text = await (await send(method, address, body)).text();
  return (text === '' ? undefined : JSON.parse(text)) as T;
}

/** A plain name comes with or without quotes, and one beyond ASCII in a parameter of its own. */
function fileNameIn(disposition: string): string {
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1];
  if (encoded) return decodeURIComponent(encoded);
  return /filename="?([^";]+)/.exec(disposition)?.[1] ?? 'heatwarden';
}

/** Fetched rather than linked, so that a refusal shows as a message and not as a saved file. */
export async function download(address: string): Promise<void> {
  const response = await send('GET', address);

  const link = document.createElement('a');
  link.download = fileNameIn(response.headers.get('content-disposition') ?? '');
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), TIMEOUT_MS);
}
