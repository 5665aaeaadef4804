// Sheets with a column or a tab for each year, and sheets with some bad rows.
import { describe, expect, it } from 'vitest';
import { askForField, askForParameter } from '../../src/input/table/index.js';
import { readInspectionSheet } from '../../src/maintenance/import/inspection-sheet.js';
import { workbook } from '../support/workbook.js';
import { sheetOf, site } from './fixtures.js';

const read = (content, options = {}, ask = undefined) =>
  readInspectionSheet({ ...sheetOf(content, options), ask }, site, '2026-06-01');
const summary = ({ inspections }) =>
  inspections.map(
    ({ fields }) => `${fields.circuit} ${fields.date} ${fields.insulationResistance}`,
  );
const records = async (...args) => summary(await read(...args));

const byYear = ['pipe 2023-01-01 2000', 'main 2023-01-01 1990', 'pipe 2024-01-01 950'];
const byDate = ['pipe 2023-10-14 2000', 'main 2023-10-14 1990', 'pipe 2024-10-04 950'];

describe('a column for each year', () => {
  it.each([
    'Circuit,2023,2024\npipe,2000,950\nmain,1990,',
    'Tests 2023-2024\n\nCircuit,Riso 2023/24 (GΩ),2024 [kΩ]\npipe,2,950000\nmain,1.99,-',
    'Circuit,Insulation resistance (GΩ),\n,2023,2024\npipe,2,0.95\nmain,1.99,',
    ',Insulation resistance (GΩ),\nCircuit,2023,2024\npipe,2,0.95\nmain,1.99,',
    'Circuit,Riso 2023 GΩ,2024 MΩ\npipe,2,950\nmain,1.99,',
    'Circuit,Autumn 2023,Test 2024\npipe,2000,950\nmain,1990,',
    'Circuit,"2,023",2024.0\npipe,2000,950\nmain,1990,',
    'Circuit,2023,2024\n,GΩ,MΩ\npipe,2,950\nmain,1.99,',
    'Circuit,2023,2024,Unit\npipe,2,0.95,GΩ\nmain,1990,,MΩ',
    'Circuit,Installed 2019,IR 2023,Unit,IR 2024,Unit\npipe,x,2,GΩ,950,MΩ\nmain,x,1990,MΩ,,',
    'Insulation resistance in GΩ\nCircuit,2023,2024\npipe,2,0.95\nmain,1.99,',
  ])('is read from %j', async (text) => {
    expect(await records(text)).toEqual(byYear);
  });

  it.each([
    'Circuit,14/10/2023,04/10/2024\npipe,2000,950\nmain,1990,',
    'Circuit,45213,45569\npipe,2000,950\nmain,1990,',
    'Circuit,2023,2024\nDate,14.10.2023,04.10.2024\npipe,2000,950\nmain,1990,',
    'Circuit,Date 2023,IR 2023,Date 2024,IR 2024\npipe,14.10.23,2000,4.10.24,950\nmain,14.10.23,1990,,',
    'Circuit,Date,Riso 2023,Date,Riso 2024\npipe,14.10.23,2000,4.10.24,950\nmain,14.10.23,1990,,',
    'Circuit,Date,IR,Date,IR\npipe,14.10.23,2000,4.10.24,950\nmain,14.10.23,1990,,',
    'Circuit,2023,,2024,\n,Date,IR (GΩ),Date,MΩ\npipe,14.10.23,2,4.10.24,950\nmain,14.10.23,1.99,,',
    ',2023,,2024,\nCircuit,Date,IR,Date,IR\npipe,14.10.23,2000,4.10.24,950\nmain,14.10.23,1990,,',
  ])('has its dates read from %j', async (text) => {
    expect(await records(text)).toEqual(byDate);
  });

  it('may be headed by the numbers and dates of a workbook', async () => {
    const book = (...titles) =>
      workbook({
        Tests: [
          ['Circuit', ...titles],
          ['pipe', 2000, 950],
          ['main', 1990],
        ],
      });
    expect(await records(book(2023, 2024))).toEqual(byYear);
    expect(await records(book({ serial: 45213 }, { serial: 45569 }))).toEqual(byDate);
  });

  it('is read for up to 100 dates', async () => {
    const sheet = (count) => {
      const serials = Array.from({ length: count }, (_, day) => 45_000 + day);
      return `Circuit,${serials}\npipe${',900'.repeat(count)}`;
    };
    expect(await records(sheet(100))).toHaveLength(100);
    await expect(read(sheet(101))).rejects.toThrow('more than the limit of 100 dates');
  });

  it('says which day it took, and takes another', async () => {
    const text = 'Circuit,Test voltage,2023,Temp 2023,Oct 2024,Notes\npipe,2500,900,11,800,wet';
    const { inspections, notes } = await read(text, { day: '10-15' });
    expect(inspections.map(({ fields }) => fields)).toMatchObject([
      {
        date: '2023-10-15',
        testVoltage: 2500,
        temperature: 11,
        notes: 'The sheet gave only the year.',
      },
      { date: '2024-10-01', testVoltage: 2500, temperature: null, notes: null },
    ]);
    expect(notes.join()).toMatch(/only the year, the day was taken as 10-15.*not read: "Notes"/);
  });

  it.each([
    ['Circuit,2023,2024\npipe,900,wet', 'C2: Insulation resistance: "wet" is not a number'],
    ['Circuit,Riso 2023 (kΩ),2024\npipe,900,800', '"Riso 2023 (kΩ)" may give its unit'],
    ['Circuit,2025,2027\npipe,900,800', '2027-01-01 is in the future'],
    ['Circuit,03/04/2024,03/04/2025\npipe,900,800', '"03/04/2024" is ambiguous'],
    ['Circuit,IR\npipe,2000', 'the column "Date" is missing'],
    ['Circuit,Date,IR,IR\npipe,2025-10-14,5,6', 'several columns could be'],
  ])('is refused in %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

describe('a tab for each year', () => {
  const earlier = [
    ['Circuit', 'IR'],
    ['pipe', 2000],
    ['main', 1990],
  ];
  const later = [
    ['Circuit', 'Riso (GΩ)'],
    ['pipe', 0.95],
  ];

  it('is dated by its name', async () => {
    const book = workbook({ Cover: [['Read me']], 2023: earlier, 'Tests 2024': later });
    const result = await read(book);
    expect(summary(result)).toEqual(byYear);
    expect(result.inspections[2]).toMatchObject({ sheet: 'Tests 2024', row: 2 });
    expect(result.notes[0]).toBe('The sheets "2023", "Tests 2024" were read, but not "Cover".');
    expect(await records(book, { sheet: '2023' })).toEqual(byYear.slice(0, 2));
  });

  it('is dated by a line above its table, or by a column', async () => {
    const book = workbook({
      2023: [['Date:', { serial: 45213 }], [], ...earlier],
      2024: [
        ['Circuit', 'Date', 'IR'],
        ['pipe', '2024-10-04', 950],
      ],
    });
    expect(await records(book)).toEqual(byDate);
  });

  it('is named in a mistake, and is not passed over for one in its header', async () => {
    const withLater = (rows) => read(workbook({ 2023: earlier, 2024: rows }));
    await expect(withLater(later.with(1, ['pipe', 'wet']))).rejects.toThrow('2024!B2: Riso: "wet"');
    await expect(withLater(later.with(0, ['Circuit', 'Rsio']))).rejects.toThrow(
      '2024!1: the column "Insulation resistance" is missing',
    );
  });
});

describe('a result or a status beside the reading', () => {
  const row = (title, cell, megohms = 900) =>
    read(`Circuit,Date,IR,${title}\npipe,2025-10-14,${megohms},${cell}`);

  it('is refused if it calls a good reading failed or void', async () => {
    await expect(row('Result', 'FAIL')).rejects.toThrow(/D2: Result: says "FAIL", but nothing/);
    await expect(row('Status', 'invalid')).rejects.toThrow(
      'says "invalid", so the row is no valid',
    );
  });

  it('is taken if it agrees, and kept if it is not understood', async () => {
    expect(summary(await row('Result', 'n.i.O.', 2))).toEqual(['pipe 2025-10-14 2']);
    expect((await row('Result', 'Pass')).notes).toEqual([]);
    expect((await row('Status', 'retest')).inspections[0].fields.notes).toBe('Status: retest');
  });
});

describe('skipping bad rows', () => {
  const skip = { skipBadRows: true };

  it('takes the rest, and lists what it left', async () => {
    const text =
      'Circuit,Date,IR,Temp\npipe,2025-10-14,900,\npipes,soon,800,\nmain,2025-10-14,7,500';
    const result = await read(text, skip);
    expect(summary(result)).toEqual(['pipe 2025-10-14 900']);
    expect(result).toMatchObject({
      leftOut: 2,
      problems: [{ key: 'A3' }, { key: 'B3' }, { key: 'D4' }],
    });
  });

  it('leaves only the year that is bad', async () => {
    const result = await read('Circuit,2023,2024\npipe,2000,950\nmain,1990,wet\nold,1,1', skip);
    expect(summary(result)).toEqual(byYear);
    expect(result.problems.map(({ key }) => key)).toEqual(['C3', 'A4']);
  });

  it('leaves out more rows than it can list', async () => {
    const text = `Circuit,Date,IR,Temp\n${'pipe,2025-10-14,9,hot\n'.repeat(1005)}main,2025-10-14,9,`;
    const { inspections, leftOut, problems } = await read(text, skip);
    expect([inspections.length, leftOut]).toEqual([1, 1005]);
    expect(problems.at(-1).message).toBe('and 5 more mistakes');
  });

  it('still refuses a bad header, and a sheet without a sound row', async () => {
    await expect(read('Circuit,Date,IR (mΩ)\npipe,2025-10-14,9', skip)).rejects.toThrow(
      'C1: IR: "mΩ"',
    );
    await expect(read('Circuit,Date,IR\npipe,soon,9', skip)).rejects.toThrow(
      '"soon" is not a date',
    );
  });
});

describe('a message', () => {
  it.each([
    ['Circuit,Date,IR\npipe,03/04/2025,9', 'set "03/04/2026 means" to "3 April"', 'dateOrder=dmy'],
    ['Circuit;Date;IR\npipe;2025-10-14;1,500', 'set "1,500 means" to "Fifteen', 'decimal=point'],
    [
      'Feeder,Date,IR\npipe,2025-10-14,9',
      'circuit=HEADER in "Columns that',
      'column=circuit=HEADER',
    ],
    [
      'Circuit,Date,IR\npipe,2024-10-14,9\n,2025-10-14,9',
      'circuit in "Fill down',
      'fillDown=circuit',
    ],
  ])('names a field or a parameter for %j', async (text, field, parameter) => {
    await expect(read(text, {}, askForField)).rejects.toThrow(field);
    await expect(read(text, {}, askForParameter)).rejects.toThrow(`give ${parameter}`);
  });
});
