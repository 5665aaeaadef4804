import { Unzip, UnzipInflate, unzipSync, zipSync } from 'fflate';
import { errorMessage, InputError } from '../problems.js';
import { MEGABYTE } from '../text-file.js';
import {
  columnNumber,
  MAX_COLUMNS,
  mostGridRows,
  tooManyRows,
  type Cell,
  type Grid,
  type TableLimits,
} from './grid.js';
import { clearHiddenCells, mergesIn, sheetParts } from './merges.js';

const LAST_EXCEL_ROW = 1_048_576;
const MAX_PARTS = 2000;
/** Deflate expands at most about a thousandfold, so one step overshoots by a few megabytes. */
const STEP_BYTES = 4096;
const NEEDED_PART = /\.(xml|rels)$/i;

class Refusal extends Error {}

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

/** Counts what comes out as well, because the sizes that an archive declares may be false. */
function unpack(bytes: Buffer, { maxUnpackedBytes }: TableLimits): Map<string, Buffer> {
  const limit = `the workbook unpacks to more than the limit of ${maxUnpackedBytes / MEGABYTE} MB`;
  let declared = 0;
  let entries = 0;
  unzipSync(bytes, {
    filter({ originalSize }) {
      declared += originalSize;
      if (declared > maxUnpackedBytes) throw new Refusal(limit);
      if (++entries > MAX_PARTS) throw new Refusal(`the workbook has over ${MAX_PARTS} parts`);
      return false;
    },
  });

  const chunks = new Map<string, Uint8Array[]>();
  let unpacked = 0;
  const unzip = new Unzip((part) => {
    if (!NEEDED_PART.test(part.name)) return;
    const own: Uint8Array[] = [];
    chunks.set(part.name, own);
    part.ondata = (error, chunk) => {
      if (error) throw error;
      unpacked += chunk.length;
      own.push(chunk);
    };
    part.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    unzip.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    if (unpacked > maxUnpackedBytes) throw new Refusal(limit);
  }
  return new Map([...chunks].map(([name, own]) => [name, Buffer.concat(own)]));
}

/** The library fills in every cell up to the farthest, so one stray value could exhaust memory. */
function cellsSpanned(xml: string, limits: TableLimits): number {
  let rows = 0;
  let columns = 0;
  let lastRow = 0;
  for (const [tag, letters, digits] of xml.matchAll(/<[^<>]*?\sr=["']([A-Z]*)(\d+)["'][^<>]*>/g)) {
    lastRow = Math.max(lastRow, Number(digits));
    if (!letters || tag.endsWith('/>')) continue;
    rows = Math.max(rows, Number(digits));
    columns = Math.max(columns, columnNumber(letters));
  }
  if (rows > mostGridRows(limits) || lastRow > LAST_EXCEL_ROW)
    throw new Refusal(tooManyRows(limits));
  if (columns > MAX_COLUMNS) {
    throw new Refusal(`the table has more than the limit of ${MAX_COLUMNS} columns`);
  }
  return rows * columns + lastRow;
}

function checkedParts(bytes: Buffer, limits: TableLimits): Map<string, Buffer> {
  const parts = unpack(bytes, limits);
  if (!parts.has('xl/workbook.xml')) {
    throw new Refusal('this is not an xlsx workbook. Save it as xlsx or CSV.');
  }
  let cells = 0;
  for (const [name, content] of parts) {
    if (!content.includes('sheetData')) continue;
    const xml = content.toString('utf8');
    cells += cellsSpanned(xml, limits);
    // The library takes a cell such as #DIV/0! for an empty one. As text it gets reported.
    parts.set(name, Buffer.from(xml.replaceAll(' t="e"', ' t="str"')));
  }
  const maxCells = limits.maxUnpackedBytes / 8;
  if (cells > maxCells) throw new Refusal(`the sheets span more than ${maxCells} cells`);
  return parts;
}

function toCell(value: unknown): Cell {
  if (value instanceof Date && Number.isNaN(value.getTime())) return '#####';
  return typeof value === 'boolean' ? String(value) : (value as Cell);
}

/** A sheet that holds only a chart has no `data`. */
function toGrid(sheet: string, data: unknown[][] | undefined, xml: Buffer | undefined): Grid {
  const rows = data?.map((row) => row.map(toCell)) ?? [];
  const merges = xml?.includes('mergeCell') ? mergesIn(xml.toString('latin1'), rows) : [];
  clearHiddenCells(rows, merges);
  return { sheet, rows, merges };
}

export async function readWorkbook(
  bytes: Buffer,
  file: string,
  limits: TableLimits,
): Promise<Grid[]> {
  try {
    const parts = checkedParts(bytes, limits);
    const archive = zipSync(Object.fromEntries(parts), { level: 0 });
    // Its many modules would slow every start of the service.
    const { default: readXlsxFile } = await import('read-excel-file/universal');
    const sheets = await readXlsxFile(archive.buffer);
    const xmls = sheetParts(parts);
    return sheets.map(({ sheet, data }, index) => toGrid(sheet, data, xmls[index]));
  } catch (error) {
    const message =
      error instanceof Refusal
        ? error.message
        : `the workbook is damaged (${errorMessage(error)}). Open it and save it again.`;
    throw new InputError([{ file, message }]);
  }
}
