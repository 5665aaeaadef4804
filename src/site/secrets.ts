// Secrets that are written in the site file itself are masked before it is shown in a browser.
// A mask stands for one secret under one key, however the text around it is moved or changed.
import { createHmac, randomBytes } from 'node:crypto';
import { parseDocument } from 'yaml';
import { InputError, type Problem } from '../input/problems.js';
import { placesIn, type Place } from './secret-places.js';

const MASK = /<hidden \d+>/g;
/** Without a salt, a password could be guessed from its mask. */
const PROCESS_SALT = randomBytes(32).toString('hex');

const STALE =
  'this mask stands for no secret in the saved file: it has been changed or removed since. Type the secret itself.';
const MISPLACED =
  'a mask counts only as the whole value of the key that it came from. Put it back, or type the secret itself.';

interface Secret extends Place {
  written: string;
  mask: string;
}

function secretsIn(text: string, salt: string): Secret[] {
  return placesIn(text)
    .filter(({ isSecret }) => isSecret)
    .map((place) => {
      const written = text.slice(place.start, place.end);
      const digest = createHmac('sha256', salt).update(`${place.key} ${written}`).digest('hex');
      return { ...place, written, mask: `<hidden ${BigInt(`0x${digest.slice(0, 10)}`)}>` };
    });
}

function replaced(text: string, changes: [Place, string][]): string {
  return changes.reduceRight(
    (result, [{ start, end }, value]) => result.slice(0, start) + value + result.slice(end),
    text,
  );
}

export function maskSecrets(text: string, salt = PROCESS_SALT): string {
  return replaced(
    text,
    secretsIn(text, salt).map((secret) => [secret, `"${secret.mask}"`]),
  );
}

/** As it was written, unless that would be read differently in its new place. */
function writtenFor(secret: Secret, place: Place): string {
  const { written } = secret;
  const spillsOver = written.includes('\n') && place.path !== secret.path;
  const breaksBraces = place.inBraces && !secret.inBraces && /^[^"'].*[,[\]{}\n]/s.test(written);
  if (!spillsOver && !breaksBraces) return written;
  const value: unknown = parseDocument(`value: ${written}\n`, { schema: 'failsafe' }).get('value');
  return JSON.stringify(value);
}

function problemAt(
  text: string,
  offset: number,
  key: string | undefined,
  message: string,
): Problem {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1, key, message };
}

/**
 * Puts the secrets of `original` back where `edited` has their masks. A mask follows its key when
 * that is commented out or in, or its channel is renamed. Any other throws an InputError.
 */
export function unmaskSecrets(edited: string, original: string, salt = PROCESS_SALT): string {
  const secrets = secretsIn(original, salt);
  const places = placesIn(edited);
  const paths = new Set(places.map(({ path }) => path));
  const hasMoved = ({ path }: Secret): boolean => path === undefined || !paths.has(path);

  const changes: [Place, string][] = [];
  const problems: Problem[] = [];
  for (const { 0: mask, index } of edited.matchAll(MASK)) {
    const place = places.find(({ start, end }) => start <= index && index < end);
    const value = place && edited.slice(place.start, place.end).replace(/^(["'])(.*)\1$/, '$2');
    const known = secrets.filter((secret) => secret.mask === mask);
    const fitting = known.filter(({ key }) => value === mask && key === place?.key);
    const secret =
      fitting.find(({ path }) => path === place?.path) ??
      fitting.find((one) => place?.path === undefined || hasMoved(one));
    if (place && secret) changes.push([place, writtenFor(secret, place)]);
    else problems.push(problemAt(edited, index, place?.path, known.length > 0 ? MISPLACED : STALE));
  }
  if (problems.length > 0) throw new InputError(problems);
  return replaced(edited, changes);
}
