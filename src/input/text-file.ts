import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { errorCode, errorMessage, InputError } from './problems.js';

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

/** Text without a byte-order mark and with "\n" line ends. What is not Unicode is in `codePage`. */
export function decodeText(bytes: Buffer, codePage = 'windows-1252'): string {
  return iconv
    .decode(bytes, unicodeEncoding(bytes) ?? codePage)
    .replaceAll('\uFEFF', '')
    .replace(/\r+\n?/g, (ending) => (ending.endsWith('\n') ? '\n' : '\n'.repeat(ending.length)));
}
