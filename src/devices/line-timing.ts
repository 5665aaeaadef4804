// How long frames take on a serial line, after "MODBUS over Serial Line" V1.02.
import { SECOND_MS } from '../time/durations.js';
import { isBitTable, type LineSettings } from './model.js';
import type { Span } from './plan.js';

const START_AND_DATA_BITS = 9;
const REQUEST_BYTES = 8;
const REPLY_OVERHEAD_BYTES = 5;
const GAP_CHARACTERS = 3.5;
const SHORTEST_GAP_MS = 1.75;

function characterMs({ baud, parity, stopBits }: LineSettings): number {
  return ((START_AND_DATA_BITS + Number(parity !== 'none') + stopBits) * SECOND_MS) / baud;
}

/** The silence that ends a frame. */
export function frameGapMs(line: LineSettings): number {
  return Math.max(GAP_CHARACTERS * characterMs(line), SHORTEST_GAP_MS);
}

export function dataBytes({ table, count }: Span): number {
  return isBitTable(table) ? Math.ceil(count / 8) : 2 * count;
}

/** The time that a read of `span` and its reply spend on the wire. */
export function wireTimeMs(line: LineSettings, span: Span): number {
  return (REQUEST_BYTES + REPLY_OVERHEAD_BYTES + dataBytes(span)) * characterMs(line);
}
