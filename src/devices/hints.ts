// Guesses at what was meant, for someone who is commissioning a device.
import type { Table } from './model.js';
import type { Span } from './plan.js';

/** Manuals often put a digit for the table in front of a number that counts from 1. */
const numberings: { table: Table; first: number }[] = [
  { table: 'discrete', first: 10_001 },
  { table: 'input', first: 30_001 },
  { table: 'holding', first: 40_001 },
];
const NUMBERS_PER_TABLE = 9999;

/** For an address that the device rejected. */
export function numberingHint({ address }: Span): string | undefined {
  const match = numberings.find(
    ({ first }) => address >= first - 1 && address < first + NUMBERS_PER_TABLE,
  );
  if (!match) return undefined;
  const meant = Math.max(address - match.first, 0);
  return `${address} looks like a manual's register number, but addresses count from 0: try table: ${match.table}, address: ${meant}`;
}
