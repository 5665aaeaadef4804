import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { errorCode, errorMessage, InputError } from './problems.js';
import { guessCodePage } from './table/code-page.js';

export const MEGABYTE = 1024 * 1024;

const fileErrors: Record<string, string> = {
  ENOENT: 'no such file',
  EACCES: 'permission denied',
};

/** A user's file, or an InputError if it is missing, unreadable or larger than `maxBytes`. */
export function readUserFile(file: string, maxBytes: number): Buffer {
  let message: string;
  try {
    const stats = statSync(file);
    if (stats.isFile() && stats.size <= maxBytes) return readFileSync(file);
    message = stats.isFile()
      ? `the file is larger than the limit of ${maxBytes / MEGABYTE} MB`
      : 'this is not a file';
  } catch (error) {
    message = fileErrors[errorCode(error) ?? ''] ?? errorMessage(error);
  }
  throw new InputError([{ file, message }]);
}

/** The Unicode encoding that the bytes are in, by their mark or their shape; undefined if none. */
export function unicodeEncoding(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4).toString('hex');
  if (start === 'fffe0000') return 'utf-32le';
  if (start === '0000feff') return 'utf-32be';
  if (start.startsWith('fffe') || /^(?!00)..00(?!00)..00$/.test(start)) return 'utf-16le';
  if (start.startsWith('feff') || /^00(?!00)..00(?!00)..$/.test(start)) return 'utf-16be';
  return Buffer.from(bytes.toString('utf8')).equals(bytes) ? 'utf-8' : undefined;
}

/** Text that was copied from a manual may come inside a code fence. Its lines keep their numbers. */
function unfenced(text: string): string {
  const opening = /^```\w* *(?=\n)/.exec(text)?.[0];
  const trimmed = text.trimEnd();
  if (opening === undefined || !trimmed.endsWith('\n```')) return text;
  return trimmed.slice(opening.length, -'```'.length);
}

/** Text without a byte-order mark and with "\n" line ends. What is not Unicode is in `codePage`. */
export function decodeText(bytes: Buffer, codePage = 'windows-1252'): string {
  const text = iconv
    .decode(bytes, unicodeEncoding(bytes) ?? codePage)
    .replaceAll('\uFEFF', '')
    .replace(/\r+\n?/g, (ending) => (ending.endsWith('\n') ? '\n' : '\n'.repeat(ending.length)));
  return unfenced(text);
}

/** In a file that is UTF-8 but for a damaged spot, the line of that spot. */
function damagedLine(bytes: Buffer): number | undefined {
  const text = bytes.toString('utf8');
  const damaged = text.match(/\uFFFD/g)?.length ?? 0;
  const intact = text.match(/[\u0080-\uFFFC]/g)?.length ?? 0;
  return intact > damaged ? text.slice(0, text.indexOf('\uFFFD')).split('\n').length : undefined;
}

/** The text of a user's file, or an InputError where its characters cannot be told for sure. */
export function readUserText(file: string, maxBytes: number): string {
  const bytes = readUserFile(file, maxBytes);
  if (unicodeEncoding(bytes)) return decodeText(bytes);
  const line = damagedLine(bytes);
  const guess = line === undefined ? guessCodePage(bytes) : { line };
  if ('codePage' in guess) return decodeText(bytes, guess.codePage);
  const message = 'a character here is in an unknown encoding. Save the file as UTF-8.';
  throw new InputError([{ file, line: guess.line, message }]);
}
