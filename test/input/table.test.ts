import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import {
  readDates,
  readFlags,
  readMeasurements,
  readNumbers,
  readTable,
  readTimes,
  SHEET_LIMITS,
} from '../../src/input/table/index.js';
import { workbook } from '../support/workbook.js';

const columns = {
  name: { names: ['Name'], required: true },
  date: { names: ['Date', 'Prüfdatum'] },
  clock: { names: ['Time'] },
  value: { names: ['Value', 'Messwert'], required: true },
};

const open = (content, options = {}, limits = SHEET_LIMITS) =>
  readTable(Buffer.from(content), { file: 'sheet', columns, options, limits });

async function read(content, options = {}) {
  const table = await open(content, options);
  const result = {
    names: table.texts(table.column('name')),
    dates: readDates(table, table.column('date'), 'Europe/Copenhagen'),
    values: readNumbers(table, table.column('value'), { unit: 'MΩ' }),
  };
  table.throwProblems();
  return result;
}

const rowsOf = (header, cells) => [header, ...cells.map((cell) => `a;${cell}`)].join('\n');
const values = async (cells, options = {}) =>
  (await read(rowsOf('Name;Value', cells), options)).values;
const dates = async (cells, options = {}) =>
  (await read(rowsOf('Name;Date;Value', cells), options)).dates;

describe('layouts', () => {
  const expected = { names: ['Müller'], dates: ['2025-10-14'], values: [1850.5] };
  const clean = 'Name,Date,Value (MΩ)\r\nMüller,2025-10-14,1850.5\r\n';
  it.each([
    ['UTF-8 with a mark', `\uFEFF${clean}`],
    ['UTF-16 with tabs', iconv.encode(clean.replaceAll(',', '\t'), 'utf-16')],
    ['a code page that lost the ohm sign', iconv.encode(clean, 'windows-1252')],
    ['German', 'sep=;\nMESSWERT in GOhm;Pruefdatum;name\n1,8505;14.10.25;Müller\n;;\n'],
    ['a title and blank rows', `"Tests; autumn, 2025"\nName:,Depot\n\n${clean}\n\nTotal,,1850.5`],
    ['a footer', `${clean}Total,,1850.5\n\nAll tests at 2.5 kV\nSigned: ____\nDate:,2025-10-15`],
    ['cells that are guarded as text', `Name,Date,Value\nMüller,="2025-10-14",'1850.5`],
    ['a table that was copied with its Markdown fence', `\`\`\`csv\r\n${clean}\`\`\`\r\n`],
    ['a row of units', 'Name,Date,Value\n,,[kΩ]\nMüller, "14 Oct 2025", 1850500'],
    [
      'a workbook with a cover sheet',
      workbook({
        Cover: [['Read me']],
        Tests: [[], [null, 'Name', 'Date', 'Value'], [null, 'Müller', { serial: 45944 }, 1850.5]],
      }),
    ],
  ])('reads %s', async (_, content) => {
    expect(await read(content)).toEqual(expected);
  });

  it('names the rows of a footer, and takes no record for one', async () => {
    expect((await open(`${clean}\nSigned:,operator`)).notes).toEqual([
      'Row 4 ("Signed:") was left out.',
    ]);
    for (const last of ['\nPump: north,2025-10-14,5', '\npipe; 2025-10-14; 5', 'North ramp']) {
      expect((await open(clean + last)).rows, last).toHaveLength(2);
    }
  });

  it.each([
    ['windows-1250', 'Łukasz Wałęsa'],
    ['windows-1250', 'Jiří Dvořák'],
    ['windows-1251', 'Иван Петров'],
    ['windows-1252', 'Søren Ågård, 5 °C'],
    ['windows-1253', 'Νίκος Παππάς'],
  ])('recognises %s by "%s"', async (page, name) => {
    expect((await read(iconv.encode(`Name;Value\n${name};1`, page))).names).toEqual([name]);
  });

  it('asks for a code page that it cannot tell', async () => {
    const bytes = iconv.encode('Name,Value\n検査担当,1', 'shift_jis');
    await expect(read(bytes)).rejects.toThrow(/sheet:2: .*--encoding/);
    expect((await read(bytes, { encoding: 'shift_jis' })).names).toEqual(['検査担当']);
  });

  it('names a missing column, and takes the one that it is told', async () => {
    await expect(read('Name,Wert\na,1')).rejects.toThrow(/"Value" is missing.*--column value=/);
    expect((await read('Name,Wert\na,1', { column: ['value=Wert'] })).values).toEqual([1]);
  });

  it('does not choose between two columns or two sheets', async () => {
    await expect(read('Name,Value (L),Value (N)\na,1,2')).rejects.toThrow(/several columns/);
    await expect(read('Name,Value,Value (N)\na,1,2')).rejects.toThrow(/several columns/);
    const sheet = (value) => [
      ['Name', 'Value'],
      ['a', value],
    ];
    const book = workbook({ North: sheet(1), South: sheet(2) });
    await expect(read(book)).rejects.toThrow(/"North", "South".*--sheet/);
    expect((await read(book, { sheet: 'south' })).values).toEqual([2]);
  });

  it('refuses a row that an unquoted comma has shifted', async () => {
    await expect(read('Name,Value\na,1,500')).rejects.toThrow(/sheet:2: the row has 3 cells/);
    await expect(read('Name,Value,Note\na,9,\nb,1,500,')).rejects.toThrow(/sheet:3: the row/);
  });

  it('does not take a first row named like a unit for a row of units', async () => {
    expect((await read('Name,Value\nA,\nB,2')).names).toEqual(['A', 'B']);
  });

  it('names the line of a zero byte, wherever it is', async () => {
    await expect(read('Name,Value\na\0,1')).rejects.toThrow(/sheet:2: .*zero byte/);
    const long = `Name,Value\n${'a,1\n'.repeat(500)}b\0,2`;
    await expect(read(long)).rejects.toThrow(/sheet:502: .*zero byte/);
  });

  it('names the row of an unclosed quote', async () => {
    await expect(read('Name,Value\na,1\n"b,2\nc,3')).rejects.toThrow(/sheet:3: a quotation/);
  });
});

describe('numbers', () => {
  it.each([
    [
      ['1,500', '2.5'],
      [1500, 2.5],
    ],
    [
      ['1,500', '2,5'],
      [1.5, 2.5],
    ],
    [
      ['1.500', '1.234,5', '1 500', "1'500", '0,125'],
      [1500, 1234.5, 1500, 1500, 0.125],
    ],
    [
      ['1.85 GΩ', '500 kOhm', '20MOhm', '1.5E+03', '１２', '−3', 'n/a'],
      [1850, 0.5, 20, 1500, 12, -3, undefined],
    ],
  ])('reads %j', async (cells, expected) => {
    expect(await values(cells)).toEqual(expected);
  });

  it('names the cell and the option where nothing decides', async () => {
    await expect(values(['950', '1,500'])).rejects.toThrow(/B3: .*--decimal point for 1500/);
    await expect(values(['1.500'])).rejects.toThrow(/--decimal comma for 1500/);
    expect(await values(['1,500'], { decimal: 'comma' })).toEqual([1.5]);
  });

  it('takes the only possible reading', async () => {
    const table = await open('Name;Value\na;2,500');
    const format = { unit: 'V', possible: { min: 50, max: 10_000 } };
    expect(readNumbers(table, table.column('value'), format)).toEqual([2500]);
  });

  it('keeps a bound apart from a value', async () => {
    const table = await open('Name,Value (GΩ)\na,> 2\nb,<0.1');
    expect(readMeasurements(table, table.column('value'), { unit: 'MΩ' })).toEqual([
      { value: 2000, bound: 'above' },
      { value: 100, bound: 'below' },
    ]);
  });

  it('lists every bad cell', async () => {
    const error = await values(['ca. 5', '5 V', '5 mΩ', '1,2,3', '>5', '1e999']).catch((e) => e);
    expect(error.problems.map(({ key }) => key)).toEqual(['B2', 'B3', 'B4', 'B5', 'B6', 'B7']);
    await expect(read('Name,Value (mΩ)\na,5')).rejects.toThrow(/B1: .*not a unit/);
    const book = workbook({
      A: [
        ['Name', 'Value'],
        ['a', { error: '#REF!' }],
      ],
    });
    await expect(read(book)).rejects.toThrow(/B2: .*"#REF!" is not a number/);
  });

  it('reads yes and no', async () => {
    const table = await open(rowsOf('Name;Value', ['TRUE', 'i.O.', '1', 'n.i.O.', 'Off', '']));
    const flags = readFlags(table, table.column('value'));
    expect(flags).toEqual([true, true, true, false, false, undefined]);
  });
});

describe('dates', () => {
  it.each([
    '2025/10/14',
    '14.10.2025',
    '14/10/25',
    '10/14/2025 2:30 PM',
    '14-Oct-25',
    '14. Oktober 2025',
    'Tuesday, October 14th, 2025',
    '20251014',
    '45944',
    '2025-10-13T22:30:00Z',
  ])('reads %s', async (cell) => {
    expect(await dates([cell])).toEqual(['2025-10-14']);
  });

  it('lets the column, the header or an option give the order', async () => {
    expect(await dates(['03/04/2026', '13/04/2026'])).toEqual(['2026-04-03', '2026-04-13']);
    expect(await dates(['03/04/2026', '04/13/2026'])).toEqual(['2026-03-04', '2026-04-13']);
    expect(await dates(['03.04.2026', '04/04/2026'])).toEqual(['2026-04-03', '2026-04-04']);
    expect(await dates(['03/04/2026'], { dateOrder: 'mdy' })).toEqual(['2026-03-04']);
    const headed = await read('Name,Date (TT/MM/JJJJ),Value\na,03/04/2026,1');
    expect(headed.dates).toEqual(['2026-04-03']);
  });

  it('refuses what is ambiguous or impossible', async () => {
    await expect(dates(['03/04/2026', '2026-04-13'])).rejects.toThrow(/B2: .*--date-order dmy/);
    await expect(dates(['13/04/2026', '04/13/2026', '03/04/2026'])).rejects.toThrow(/B4/);
    await expect(dates(['2025-02-30'])).rejects.toThrow(/not a date/);
    await expect(dates(['2025'])).rejects.toThrow(/not a date/);
  });

  it('follows a log through the hour that autumn repeats', async () => {
    const clocks = ['01:30', '02:30', '02:00', '02:30', '03:00'];
    const cells = clocks.map((clock) => `26.10.2025;${clock}`);
    const table = await open(rowsOf('Name;Date;Time;Value', cells));
    const times = readTimes(table, table.column('date'), 'Europe/Berlin', table.column('clock'));
    const utc = times.map((timeMs) => new Date(timeMs).toISOString().slice(11, 16));
    expect(utc).toEqual(['23:30', '00:30', '01:00', '01:30', '02:00']);
  });
});

describe('limits', () => {
  const limits = { maxBytes: 100_000, maxUnpackedBytes: 1024 * 1024, maxRows: 100 };
  const large = workbook({ A: [['x'.repeat(3_000_000)]] });

  it('takes exactly as much as a limit says, and counts only the records', async () => {
    const rows = [['Autumn'], [], ['Name', 'Value'], ...Array(100).fill(['a', 1]), ['Total', 100]];
    const emptyEnd = '\n,'.repeat(5000);
    for (const content of [rows.join('\n') + emptyEnd, workbook({ A: rows })]) {
      expect((await open(content, {}, limits)).rows).toHaveLength(100);
    }
    const more = workbook({ A: rows.with(-1, ['a', 1]) });
    await expect(open(more, {}, limits)).rejects.toThrow('more than the limit of 100 rows');
    expect((await open('Name,Value\na,1'.padEnd(100_000, '\n'), {}, limits)).rows).toHaveLength(1);
    const wide = (cells) => `Name,Value${',x'.repeat(cells - 2)}\na,1`;
    expect((await open(wide(1000))).columns).toHaveLength(1000);
    await expect(open(wide(1001))).rejects.toThrow('more than the limit of 1000 cells');
  });

  it('refuses too many bytes or rows', async () => {
    await expect(open('x'.repeat(100_001), {}, limits)).rejects.toThrow(/larger than the limit/);
    await expect(open(`Name,Value\n${'a,1\n'.repeat(101)}`, {}, limits)).rejects.toThrow(
      /100 rows/,
    );
    await expect(open(large, {}, limits)).rejects.toThrow(/unpacks to more than .* 1 MB/);
  });

  it('does not trust the sizes that a workbook declares', async () => {
    const lying = Buffer.from(large);
    lying.writeUInt32LE(10, lying.lastIndexOf('PK\x01\x02') + 24);
    await expect(open(lying, {}, limits)).rejects.toThrow(/unpacks to more/);
  });

  it('refuses one value in the far corner of a sheet', async () => {
    const corner = workbook({ A: '<row r="40000"><c r="XFD40000"><v>1</v></c></row>' });
    await expect(open(corner)).rejects.toThrow(/1000 columns/);
  });

  it('says what is wrong with other kinds of file', async () => {
    await expect(open('')).rejects.toThrow(/holds no table/);
    await expect(open(large.subarray(0, 500))).rejects.toThrow(/damaged/);
    await expect(open(Buffer.from('d0cf11e0a1b1', 'hex'))).rejects.toThrow(/old xls/);
    await expect(open(Buffer.from('89504e470d0a1a0a0000', 'hex'))).rejects.toThrow(/neither/);
  });
});
