import { CsvError, parse } from 'csv-parse/sync';
import { errorMessage, InputError } from '../problems.js';
import { decodeText, unicodeEncoding } from '../text-file.js';
import type { Ask } from './asking.js';
import { guessCodePage } from './code-page.js';
import { MAX_COLUMNS, mostGridRows, tooManyRows, type Grid, type TableLimits } from './grid.js';
import { tableError } from './problem.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_CHARACTERS = 32_000;
const MAX_ROW_CHARACTERS = 100_000;

export interface DecodedText {
  text: string;
  /** Set where the code page had to be guessed. */
  note?: string;
}

export function decodeTable(bytes: Buffer, file: string, ask: Ask, encoding?: string): DecodedText {
  if (encoding !== undefined || unicodeEncoding(bytes)) {
    return { text: decodeText(bytes, encoding) };
  }
  if (bytes.subarray(0, 1000).includes(0)) return { text: '\0' };
  const guess = guessCodePage(bytes);
  if ('line' in guess) {
    const message = `the file is not Unicode, and its code page cannot be told from its text. Save it as UTF-8, or ${ask('encoding', 'windows-1252')} (Western). Others are windows-1250 (Central European), windows-1251 (Cyrillic) and windows-1253 (Greek)`;
    throw tableError({ file, line: guess.line, message, option: 'encoding' });
  }
  const note = `The file was read as ${guess.codePage}. If names look wrong, ${ask('encoding')}.`;
  return { text: decodeText(bytes, guess.codePage), note };
}

/** Exports write ="…", or start with an apostrophe, so that a spreadsheet leaves a value alone. */
function unguarded(cell: string): string {
  if (cell.startsWith('=')) return /^="([^"]*)"$/.exec(cell)?.[1] ?? cell;
  return cell.startsWith("'") ? cell.replace(/^'(?=[\d<>=+@-][^']*$)/, '') : cell;
}

function split(text: string, delimiter: string, tolerant: boolean, mostRows?: number): string[][] {
  return parse(text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    to: mostRows,
    skip_records_with_error: tolerant,
    max_record_size: MAX_ROW_CHARACTERS,
  });
}

/** A spreadsheet saves every row that was ever formatted, which can be a million. */
function withoutEmptyEnd(text: string, delimiter: string): string {
  let end = text.length;
  while (end > 0 && `\n ${delimiter}`.includes(text.charAt(end - 1))) end--;
  const lineEnd = text.indexOf('\n', end);
  return lineEnd < 0 ? text : text.slice(0, lineEnd + 1);
}

/** The start of the text as each delimiter would split it. */
export function sampleGrids(text: string): Grid[] {
  const sample = text.slice(0, SAMPLE_CHARACTERS).split('\n', 200).join('\n');
  return DELIMITERS.map((delimiter) => ({ delimiter, rows: split(sample, delimiter, true) }));
}

export function splitText(
  text: string,
  delimiter: string,
  file: string,
  limits: TableLimits,
): Grid {
  const refuse = (message: string, line?: number): InputError =>
    new InputError([{ file, line, message }]);
  let rows: string[][];
  try {
    rows = split(withoutEmptyEnd(text, delimiter), delimiter, false, mostGridRows(limits) + 1);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const unclosed = ['CSV_QUOTE_NOT_CLOSED', 'CSV_MAX_RECORD_SIZE'].includes(error.code);
    const message = 'a quotation mark opens a cell and is never closed, or the row is too long';
    throw refuse(unclosed ? message : errorMessage(error), Number(error.records) + 1);
  }
  if (rows.length > mostGridRows(limits)) throw refuse(tooManyRows(limits));
  const wide = rows.findIndex((row) => row.length > MAX_COLUMNS);
  if (wide >= 0) throw refuse(`the row has more than the limit of ${MAX_COLUMNS} cells`, wide + 1);
  return { rows: rows.map((row) => row.map(unguarded)), delimiter };
}
