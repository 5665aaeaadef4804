// Sheets that say a thing once for several rows or columns.
import { describe, expect, it } from 'vitest';
import { readInspectionSheet } from '../../src/maintenance/import/inspection-sheet.js';
import { workbook } from '../support/workbook.js';
import { sheetOf, site } from './fixtures.js';

const read = (content, options = {}) =>
  readInspectionSheet(sheetOf(content, options), site, '2026-06-01');
const records = async (...args) => (await read(...args)).inspections.map(({ fields }) => fields);
const problemsOf = async (...args) => (await read(...args).catch((error) => error)).problems;
const book = (rows, ...merged) => workbook({ Cover: [['Read me']], Tests: { rows, merged } });

const header = ['Circuit', 'Date', 'IR', 'Inspector'];
const grouped = [
  header,
  ['pipe', '2024-10-14', 1900, 'Ann'],
  [null, '2025-10-14', 1850, null],
  ['main', null, 700, null],
];
const expected = [
  { circuit: 'pipe', date: '2024-10-14', insulationResistance: 1900, inspector: 'Ann' },
  { circuit: 'pipe', date: '2025-10-14', insulationResistance: 1850, inspector: 'Ann' },
  { circuit: 'main', date: '2025-10-14', insulationResistance: 700, inspector: 'Ann' },
];

describe('a merged cell', () => {
  it('holds its value in every row that it covers', async () => {
    expect(await records(book(grouped, 'A2:A3', 'B3:B4', 'D2:D4'))).toMatchObject(expected);
  });

  it('says nothing about the row after it', async () => {
    expect(await problemsOf(book(grouped, 'A2:A3'))).toMatchObject([{ key: 'B4' }]);
  });

  it('hides what LibreOffice keeps beneath it', async () => {
    const rows = grouped.with(2, ['reserve', '2025-10-14', 1850]);
    expect(await records(book(rows, 'A2:A3', 'B3:B4', 'D2:D4'))).toMatchObject(expected);
  });

  it('makes no record of a row that holds nothing else', async () => {
    const rows = [header, grouped[1], [], ['main', '2025-10-14', 700]];
    expect(await records(book(rows, 'A2:A3', 'B2:B3', 'C2:C3'))).toHaveLength(2);
  });

  it('gives its value to one column only', async () => {
    const rows = [
      ['Circuit', 'Date', 'IR', 'Resistance'],
      ['pipe', '2025-10-14', 1850],
    ];
    expect(await records(book(rows, 'C2:D2'))).toMatchObject([{ resistance: null }]);
  });

  it('across the table is a heading, and is named', async () => {
    const rows = [['Circuit tests'], header, ['Building A'], grouped[1]];
    const { inspections, notes } = await read(book(rows, 'A1:D1', 'A3:D3'));
    expect(inspections).toMatchObject([{ row: 4 }]);
    expect(notes).toEqual(['Row 3 ("Building A") was left out.']);
  });

  it('may reach to the end of the sheet', async () => {
    const ranges = ['A2:A3', 'B3:B1048576', 'D2:XFD1048576', 'A9:A1048576'];
    expect(await records(book(grouped, ...ranges))).toMatchObject(expected);
  });

  it('must not overlap another, or repeat more text than a workbook may hold', async () => {
    await expect(read(book(grouped, 'A2:A4', 'A3:B4'))).rejects.toThrow(/overlap at A3/);
    const rows = [header, ['pipe', '2024-10-14', 1, 'x'.repeat(30_000)]];
    rows.push(...Array(2000).fill(['pipe', '2024-10-14', 1]));
    await expect(read(book(rows, 'D2:D2002'))).rejects.toThrow(/repeated cells .* 50 MB/);
  });
});

describe('a blank cell under a value', () => {
  const csv = grouped.join('\n');

  it('is named, with the option that settles it', async () => {
    const problems = await problemsOf(csv);
    expect(problems).toMatchObject([
      { key: 'A3', option: 'fillDown' },
      { key: 'B4', option: 'fillDown' },
    ]);
    expect(problems[0].message).toBe(
      'Circuit: is missing. If it is the same as above ("pipe"), give --fill-down circuit,date',
    );
  });

  it('is filled in the columns that are named, and no others', async () => {
    expect(await records(csv, { fillDown: ['circuit,date', 'Inspector'] })).toMatchObject(expected);
    const { inspections, notes } = await read(csv, { fillDown: ['circuit, date'] });
    expect(inspections.map(({ fields }) => fields.inspector)).toEqual(['Ann', null, null]);
    expect(notes.join()).toMatch(/"Inspector" is blank in .* --fill-down circuit, date,inspector/);
    await expect(read(csv, { fillDown: ['circut'] })).rejects.toThrow(/Did you mean "circuit"/);
  });

  it.each([null, 'ditto'])('is not filled from beyond a heading (%s)', async (cell) => {
    const rows = [header, grouped[1], ['Visit of 2025-10-14'], ['main', cell, 700]];
    expect(await problemsOf(book(rows, 'A3:D3'), { fillDown: ['date'] })).toMatchObject([
      { key: 'B4', message: expect.stringMatching(/heading/) },
    ]);
  });

  it('is only missing if it is a measurement, or has nothing above it', async () => {
    const problems = await problemsOf('Circuit,Date,IR\n,2025-10-14,5\npipe,2025-10-14,');
    expect(problems.map(({ option }) => option)).toEqual([undefined, undefined]);
  });
});

describe('a ditto mark', () => {
  it.each(['""""', '〃', "''", '„', '”', '-"-', '-//-', 'Ditto', 'do.', 'dto.', 's. o.'])(
    'such as %s repeats the cell above',
    async (mark) => {
      const rows = grouped.map((row) => row.map((cell) => cell ?? mark).join(';'));
      expect(await records(rows.join('\n'))).toMatchObject(expected);
    },
  );

  it('needs a value above it', async () => {
    const problems = await problemsOf(`${header}\npipe,2025-10-14,5,\npipe,2025-10-15,5,ditto`);
    expect(problems).toMatchObject([{ key: 'D3', message: expect.stringMatching(/above/) }]);
  });

  it('that is typed as a bare quotation mark twice in a row moves no value', async () => {
    const titles = 'Circuit;Date;Inspector;Instrument;IR;Resistance';
    const text = `${titles}\npipe;2024-10-14;Ann;Fluke;1900;56\nmain;2024-10-14;";";700;37`;
    expect(await problemsOf(text)).toContainEqual(
      expect.objectContaining({ key: 'C3', message: expect.stringMatching(/ditto/) }),
    );
  });

  it.each([
    ['"', '"'],
    ['" ', '"'],
    [' " ', ' " '],
    ['"', '-"'],
  ])('that is typed as a bare %j and %j does not swallow a row', async (first, second) => {
    const text = `${header}\npipe,2023-10-14,9,Ann\npipe,2024-10-14,8,${first}\npipe,2025-10-14,7,${second}\n`;
    expect(await problemsOf(text)).toMatchObject([
      { key: 'D3', message: expect.stringMatching(/ditto/) },
    ]);
  });
});

describe('a header of two rows', () => {
  const record = { circuit: 'pipe', insulationResistance: 1850, testVoltage: 2500 };
  const layouts = [
    ['a group', ['Measurements', null], ['Insulation resistance (GΩ)', 'Test voltage']],
    ['halves of names', ['Insulation', null], ['Resistance (GΩ)', 'Test voltage']],
    ['a group that names the value', ['Insulation resistance (GΩ)', null], ['Value', 'Test V']],
    ['a group that qualifies a name', ['Insulation test', null], ['Resistance [GΩ]', 'Voltage']],
    ['units', ['Riso', 'Prüfspannung'], ['GΩ', 'V']],
  ];

  it.each(layouts)('is read with %s, in a workbook and as CSV', async (_, upper, lower) => {
    const rows = [
      ['Winter tests'],
      ['Circuit', 'Date', ...upper],
      [null, null, ...lower],
      ['pipe', '2025-10-14', 1.85, 2500],
    ];
    const merged = ['A1:D1', 'A2:A3', 'B2:B3', ...(upper[1] ? [] : ['C2:D2'])];
    expect(await records(book(rows, ...merged))).toMatchObject([record]);
    expect(await records(rows.join('\n'))).toMatchObject([record]);
    expect(await records([...rows, ...rows.slice(1)].join('\n'))).toHaveLength(2);
  });

  it('gives the unit of a group to a row that is a whole header by itself', async () => {
    const text =
      ',,Temperatures (°F),,\nCircuit,Date,Pipe temp,Setpoint,IR\npipe,2025-10-14,41,50,9';
    expect(await records(text)).toMatchObject([{ temperature: 5, setpoint: 10 }]);
  });

  it('does not choose between the columns of a group', async () => {
    const text = 'Circuit,Date,Insulation resistance (GΩ),\n,,L-PE,N-PE\npipe,2025-10-14,1.5,1.2';
    await expect(read(text)).rejects.toThrow(/several columns .* L-PE", .* N-PE"/);
    const column = ['insulationResistance=N-PE'];
    expect(await records(text, { column })).toMatchObject([{ insulationResistance: 1200 }]);
  });

  it('is not made of a form above the header, or of a first record', async () => {
    const form = 'Site,Depot,,Inspector\nCircuit,Date,IR,Weather\npipe,2025-10-14,5,rain';
    expect(await records(form)).toMatchObject([{ inspector: null }]);
    const wider = form.replace('Inspector', 'Inspector:,Ann,Instrument:');
    expect(await records(wider)).toMatchObject([{ inspector: null }]);
    expect(await problemsOf('Circuit,Date,IR\npipe,,OL')).toMatchObject([{ key: 'B2' }]);
  });
});
