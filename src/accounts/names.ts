// The one rule for the names of users and tokens, in every script.
import { z } from 'zod';

export const accountName = z
  .string()
  .trim()
  .normalize('NFC')
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{M}\p{N} .@'_-]{0,63}$/u,
    "must be 1 to 64 letters, digits, spaces and . @ ' _ -",
  );

/** Names with the same key are the same name: capitals and the way of typing make no difference. */
export function nameKey(name: string): string {
  // Through capitals, "ß" meets "SS" and "ς" meets "σ". The dot is that of the Turkish "İ".
  const folded = name.normalize('NFKC').toLowerCase().toUpperCase().toLowerCase();
  return folded.replaceAll('i\u0307', 'i').normalize('NFKC').trim().replace(/\s+/g, ' ');
}

function asciiKey(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/**
 * The accounts that a typed name can mean. An older store may hold both "Åse" and "åse", as it told
 * capitals apart outside A to Z. Each of those is still found by its own spelling.
 */
export function accountsNamed<T extends { name: string }>(typed: string, accounts: T[]): T[] {
  const alike = accounts.filter(({ name }) => nameKey(name) === nameKey(typed));
  const spelledSo = alike.filter(({ name }) => asciiKey(name) === asciiKey(typed));
  return spelledSo.length > 0 ? spelledSo : alike;
}
