import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { planCircuitImport } from '../../src/maintenance/import/circuit-import.js';
import { readInspectionSheet } from '../../src/maintenance/import/inspection-sheet.js';
import { parseSite } from '../../src/site/load.js';
import { workbook } from '../support/workbook.js';
import { sheetOf, site, siteWith } from './fixtures.js';

const read = (content, within = site) =>
  readInspectionSheet(sheetOf(content), within, '2026-06-01');
const records = async (...args) => (await read(...args)).inspections.map(({ fields }) => fields);

describe('an inspection sheet', () => {
  const expected = [
    { circuit: 'pipe', date: '2025-10-14', insulationResistance: 1850, insulationBound: null },
    { circuit: 'main', date: '2025-10-14', insulationResistance: 2000, insulationBound: 'above' },
  ];
  Object.assign(expected[0], { testVoltage: 2500, resistance: 56.9, temperature: 11 });

  it.each([
    [
      'in its clean form',
      `Circuit,Date,Insulation resistance (MΩ),Test voltage (V),Resistance (Ω),Temperature (°C)
      pipe,2025-10-14,1850,2500,56.9,11
      main,2025-10-14,>2000,2500,37.6,5`,
    ],
    [
      'in German, in a code page without Ω',
      iconv.encode(
        `Prüfprotokoll Halle 2
        
        Prüfdatum;Heizkreis;Prüfspannung [V];Isolationswiderstand [GΩ];Widerstand [Ω];Temperatur
        14.10.2025;Loading bay water;2.500;1,85;56,9;11 °C
        14.10.2025;MAIN;2.500;> 2;37,6;5`,
        'windows-1252',
      ),
    ],
    [
      "in US units, with the tester's voltage",
      `Ckt\tTest Date\tMegger\tVoltage\tOhms\tTemp (°F)
      pipe\t10/14/2025\t1,850.0 MOhm\t2500\t56.9\t51.8
      main\t10/14/2025\t>2 GOhm\t2500\t37.6\t41`,
    ],
    [
      'as a workbook',
      workbook({
        Tests: [
          ['Circuit', 'Date', 'Riso', 'Test voltage (kV)', 'R', 'Temp'],
          ['pipe', { serial: 45944 }, 1850, 2.5, 56.9, 11],
          ['main', { serial: 45944 }, '>2000'],
        ],
      }),
    ],
  ])('is read %s', async (_, content) => {
    expect(await records(content)).toMatchObject(expected);
  });

  it('has its stages, checks and "OL" understood', async () => {
    const { inspections, notes } = await read(`Circuit;Date;IR;Ohms;Stage;RCD;Weather
      pipe;2025-10-14;OL;OL;nach Reparatur;i.O.;rain
      pipe;2025-10-15;5;;before repair;;`);
    expect(inspections.map(({ fields }) => fields)).toMatchObject([
      { stage: 'after-repair', insulationBound: 'above', checks: { rcd: true, continuity: false } },
      { stage: 'pre-season', checks: {} },
    ]);
    expect(notes.join()).toMatch(/"OL" was taken as >200 MΩ.*not read: "Weather"/);
  });

  it('gives bare temperatures in °F on a US site', async () => {
    const us = siteWith((data) => (data.site.units = 'us'));
    const [{ temperature }] = await records('Circuit,Date,IR,Temp\npipe,2025-10-14,900,41', us);
    expect(temperature).toBe(5);
  });

  it('has every bad cell listed', async () => {
    const { problems } = await read(`Circuit,Date,IR,Temperature
      pipes,2025-10-14,100,5
      pipe,2027-10-14,100,5
      pipe,2025-10-14,,5
      pipe,2025-10-14,-4,500
      ,03/04/2026,"1,500",5
      pipe,2025-10-14,100,5`).catch((error) => error);
    expect(problems.map(({ key }) => key).join()).toBe('A2,B3,C4,C5,D5,A6,B6,C6');
    expect(problems.slice(-2).map(({ option }) => option)).toEqual(['dateOrder', 'decimal']);
  });
});

describe('a circuit schedule', () => {
  const header = 'site: { id: depot } # ours\n';
  const one =
    '    # kept\n    old:\n        application: drain-line\n        cable: { type: ECflex 10T, length: 10 }\n';

  function plan(content, text = header, application = undefined, options = {}) {
    const problemsIn = (edited) => {
      try {
        parseSite(edited);
        return [];
      } catch (error) {
        return error.problems;
      }
    };
    const siteFile = { name: 'site.yaml', text };
    const sheet = sheetOf(content, options);
    return planCircuitImport({ sheet, site: parseSite(text), siteFile, problemsIn, application });
  }

  const schedule = `Heizkreis;Anwendung;Kabeltyp;Länge (ft);Sicherung;DN;Dämmung;Werkstoff;Sollwert;Ort
    HT 1.03;Rohrfrostschutz;ECflex 18T;170,6;C16;40;3 cm;Stahl;5;"Hof: Nord #2"
    007;Unterfrierschutz;ecflex 10t;140 m;10;;;;;`;

  it.each([
    ['Roof & gutter de-icing', 'roof-gutter'],
    ['Downpipe', 'roof-gutter'],
    ['Dachrinnenheizung', 'roof-gutter'],
    ['Roof', 'roof-gutter'],
    ['Roof pipe frost protection', 'pipe-frost'],
    ['Snow melting', 'snow-melt'],
    ['Ramp', 'snow-melt'],
    ['Freiflächenheizung', 'snow-melt'],
    ['Ramp drain', 'drain-line'],
  ])('takes "%s" for %s', async (words, application) => {
    const { circuits } = parseSite((await plan(`Circuit;Application\na;${words}`)).text);
    expect(circuits.get('a').design.application).toBe(application);
  });

  it('becomes entries that the site file takes', async () => {
    const { circuits } = parseSite((await plan(schedule)).text);
    expect([...circuits.keys()]).toEqual(['ht-1-03', '007']);
    const { name, location, design } = circuits.get('ht-1-03');
    expect([name, location]).toEqual(['HT 1.03', 'Hof: Nord #2']);
    expect(design.cable.lengthM).toBeCloseTo(52, 2);
    expect(design).toMatchObject({
      application: 'pipe-frost',
      breakerA: 16,
      setpointC: 5,
      pipe: [{ size: 'DN40', material: 'metal', insulation: { thicknessM: 0.03 } }],
    });
    expect(circuits.get('007').design.application).toBe('frost-heave');
  });

  it.each([
    `${header}circuits:\n${one}\n# about polling\npoll: 1 s`,
    `${header}circuits:\n${one.trimEnd()}`,
    `${header}circuits: # none yet\npoll: 1 s\n`,
    `${header}circuits: {}\n`,
  ])('leaves the rest of %j as it is, and adds nothing when repeated', async (before) => {
    const { text } = await plan(schedule, before);
    for (const line of before.replace(' {}', '').split('\n')) expect(text).toContain(line);
    expect(parseSite(text).circuits.size).toBe(parseSite(before).circuits.size + 2);
    expect(await plan(schedule, text)).toMatchObject({ text, result: { imported: 0, skipped: 2 } });
  });

  it('takes a merged cable for each of its rows, and asks about a blank one', async () => {
    const rows = [
      ['Circuit', 'Application', 'Cable', null],
      [null, null, 'Type', 'Length (m)'],
      ['a', 'drain', 'ECflex 10T', 10],
      ['b', null, null, 20],
    ];
    const merged = ['A1:A2', 'B1:B2', 'C1:D1', 'B3:B4', 'C3:C4'];
    const { text } = await plan(workbook({ Schedule: { rows, merged } }));
    expect(parseSite(text).circuits.get('b').design).toMatchObject({
      application: 'drain-line',
      cable: { type: { name: 'ECflex 10T' }, lengthM: 20 },
    });

    const { problems } = await plan(rows.join('\n')).catch((error) => error);
    expect(problems).toMatchObject([
      {
        key: 'B4',
        option: 'fillDown',
        message: expect.stringContaining('--fill-down application'),
      },
      { key: 'C4', option: 'fillDown', message: expect.stringContaining('application,cable') },
    ]);
  });

  it('has its bad rows left out on request', async () => {
    const rows = `Circuit,Cable,Length (m),Pipe size,Unit
      a,ECflex 18T,52,2,in
      b,ECflex 18X,52,,
      a,ECflex 10T,5,,
      c,ECflex 18T,long,,`;
    const { text, result } = await plan(rows, header, 'drain-line', { skipBadRows: true });
    expect([...parseSite(text).circuits.keys()]).toEqual(['a']);
    expect(result).toMatchObject({ imported: 1, leftOut: 3, circuits: [{ id: 'a', row: 2 }] });
    expect(result.circuits[0].entry).toMatchObject({
      cable: { length: '52 m' },
      pipe: { size: '2 in' },
    });
    expect(result.problems.map(({ key }) => key)).toEqual(['B3', 'A4', 'C5']);
  });

  it('may say little of a cable, or nothing', async () => {
    const rows = `Circuit,Cable,Length (m),Rated power (kW),Panel
      a,Raychem FS-A-2X,,,UV 3
      b,unknown,40,,
      c,,,1.2,
      d,?,,,`;
    const { result } = await plan(rows, header, 'pipe-frost');
    expect(result.circuits.map(({ entry }) => entry.cable)).toEqual([
      { type: 'Raychem FS-A-2X' },
      { length: '40 m' },
      { power: '1200 W' },
      undefined,
    ]);
    expect(result.circuits[0].entry.panel).toBe('UV 3');
    const bare = await plan('Circuit,Location\na,Yard\nb,Roof', header, 'pipe-frost');
    expect(bare.result.circuits.map(({ id }) => id)).toEqual(['a', 'b']);
  });

  it('has each mistake traced to its cell', async () => {
    const bad = `Circuit,Cable,Length,Name
      a,ECflex 18X,52,
      b,ECflex 18T,long,
      a,ECflex 18T,52,
      c,,52,
      d,ECflex 18T,52,\${HOME}`;
    const { problems } = await plan(bad, header, 'pipe-frost').catch((error) => error);
    expect(problems.map(({ key }) => key).join()).toBe('B2,C3,A4,B5,D6');
    expect(problems[0].message).toContain('Did you mean "ECflex 18T"');
    await expect(plan(bad)).rejects.toThrow(/--application/);
  });
});
