import { describe, expect, it } from 'vitest';
import { planCircuitImport, previewSchedule } from '../../src/maintenance/import/circuit-import.js';
import { readApplication } from '../../src/maintenance/import/schedule-application.js';
import { readBreaker, readPipeSize } from '../../src/maintenance/import/schedule-words.js';
import { withValues } from '../../src/site/circuit-entry.js';
import { parseSite } from '../../src/site/load.js';

const EMPTY_SITE = 'site: { id: depot }\n';

function request(content: string, text = EMPTY_SITE) {
  const problemsIn = (edited: string) => {
    try {
      parseSite(edited);
      return [];
    } catch (error) {
      return error.problems;
    }
  };
  return {
    sheet: { file: 'schedule.csv', bytes: Buffer.from(content), options: {} },
    site: parseSite(text),
    siteFile: { name: 'site.yaml', text },
    problemsIn,
    application: undefined,
  };
}

async function entriesOf(content: string) {
  const { result } = await planCircuitImport(request(content));
  return { ...result, byId: Object.fromEntries(result.circuits.map((each) => [each.id, each])) };
}

describe('the application of a row', () => {
  it.each([
    ['Pipe frost protection - ground floor', '', 'pipe-frost'],
    ['Ground floor pipe frost protection', '', 'pipe-frost'],
    ['Fire main', '', 'pipe-frost'],
    ['Abwasser', '', 'pipe-frost'],
    ['Frostschutz', 'Kaltwasser Keller', 'pipe-frost'],
    ['Gutter frost protection', '', 'roof-gutter'],
    ['Dachablauf', '', 'roof-gutter'],
    ['Freiflächenheizung', '', 'snow-melt'],
    ['Fallrohre', '', 'roof-gutter'],
    ['Frostschutz - Dachrinne', '', 'roof-gutter'],
    ['Hot water pipe', '', 'hot-water'],
    ['Freezer door frame', '', 'door-frame'],
    ['Freezer floor', '', 'frost-heave'],
    ['Unterfrierschutz', '', 'frost-heave'],
    ['Condensate drain', '', 'drain-line'],
    ['Outdoor pipes', '', 'pipe-frost'],
  ])('is sure of "%s" %s', (stated, name, application) => {
    expect(readApplication(stated, { name, hasPipe: false })).toEqual({
      application,
      from: stated,
    });
  });

  it.each([
    ['Freezer door', '', 'door-frame'],
    ['Floor heating', '', 'frost-heave'],
    ['Frost protection', 'Circuit 4', 'pipe-frost'],
    ['Frostschutz', 'Dachrinne Süd', 'roof-gutter'],
    ['Pipe frost protection - under gutter', '', 'pipe-frost'],
    ['', 'Sprinkler feed', 'pipe-frost'],
  ])('marks "%s" %s as a guess', (stated, name, application) => {
    expect(readApplication(stated, { name, hasPipe: false })).toMatchObject({
      application,
      guess: expect.stringContaining('was taken for'),
    });
  });

  it.each(['Freezer', 'Temperatur', 'Ground floor', 'Tank'])('cannot tell from "%s"', (stated) => {
    expect(readApplication(stated, { name: 'North', hasPipe: false })).toBeUndefined();
  });
});

describe('the words in a cell', () => {
  it.each([
    ['16A Type C', 'C16', false],
    ['16 A Typ B', 'B16', false],
    ['C 13 A', 'C13', false],
    ['LS B16 1-polig', 'B16', false],
    ['20A', '20 A', false],
    ['32A TP Type C', 'C32', true],
    ['C25 3P+N', 'C25', true],
    ['16 20', '16 20', false],
    ['see drawing', 'see drawing', false],
  ])('reads the breaker "%s"', (text, breaker, isThreePhase) => {
    expect(readBreaker(text)).toMatchObject({ breaker, isThreePhase });
  });

  it('finds the RCD in a combined breaker', () => {
    expect(readBreaker('RCBO B16/30mA')).toMatchObject({ breaker: 'B16', rcd: '30 mA' });
  });

  it.each([
    ['DN 40', 'Pipe', { size: 'DN40' }, false],
    ['2', 'Pipe size (in)', { size: '2 in' }, false],
    ['Ø 35', 'Rohr', { outerDiameter: '35 mm' }, false],
    ['50mm', 'Pipe', { size: 'DN50' }, true],
    ['28', 'Pipe (mm)', { outerDiameter: '28 mm' }, true],
    ['DN70', 'Rohr', { outerDiameter: '73 mm' }, true],
  ])('reads the pipe "%s" under "%s"', (text, header, pipe, isGuess) => {
    const { guess, ...read } = readPipeSize(text, header);
    expect([read, guess !== undefined]).toEqual([pipe, isGuess]);
  });
});

describe('a schedule as it comes', () => {
  const english = `Trace heating schedule, Block C
    Ref,Description,Area,DB,Service,Heating tape,Length (m),MCB,Pipe,Remarks
    Basement,,,,,,,,,
    TH/1,Boosted cold water,Plant room,DB-B,Frost protection,Raychem FS-A-2X,approx 70,16A Type C,DN50,
    TH/2,Hydrant feed,Yard,DB-B,Fire main,not known,TBC,C20,4 in,"No drawings, ask site"
    TH/3,Loading ramp,Yard,DB-G,Ramp heating,DEVIsnow 30T,3 x 140,3 x 25A Type C,,
    TH/4,Spare,,DB-G,,,,C16,,
    TH/5,Bin store tap,Yard,DB-G,Pipe frost,Acme self-regulating 12,18,B10,22mm,Length estimated`;

  it('is read in English, with each guess marked', async () => {
    const { byId, notes } = await entriesOf(english);
    expect(Object.keys(byId)).toEqual(['th-1', 'th-2', 'th-3', 'th-5']);
    expect(byId['th-1']).toMatchObject({ name: 'Boosted cold water', guesses: [] });
    expect(byId['th-1'].entry).toEqual({
      name: 'Boosted cold water',
      location: 'Plant room',
      panel: 'DB-B',
      application: 'pipe-frost',
      cable: { type: 'Raychem FS-A-2X', length: '70 m', estimated: true },
      breaker: 'C16',
      pipe: { size: 'DN50' },
    });
    expect(byId['th-2'].entry).toMatchObject({
      medium: 'sprinkler',
      notes: 'No drawings, ask site',
    });
    expect(byId['th-2'].entry.cable).toBeUndefined();
    expect(byId['th-3']).toMatchObject({
      application: 'snow-melt',
      entry: { cable: { length: '140 m', count: 3 }, breaker: 'C25', connection: 'star' },
      guesses: [{ key: 'connection' }],
    });
    expect(byId['th-5'].entry).toMatchObject({
      cable: { technology: 'self-limiting', length: '18 m', estimated: true },
      notes: 'Length estimated. Cable: Acme self-regulating 12',
    });
    expect(notes).toContain('Row 7 ("TH/4") is a spare way, and was left out.');
    expect(notes).toContain('Row 8 (th-5): a guess: 22 mm was taken for the outer diameter.');
  });

  it('is read in German, where a floor’s reserve is no spare way', async () => {
    const { byId } = await entriesOf(`Nr;Bezeichnung;UV;Anwendung;Heizband;Länge;Sicherung
      1;Boden;UV1;Unterfrierschutz;DEVIflex 10T;ca. 80,5 m;B10
      2;Reserve;UV1;Unterfrierschutz;DEVIflex 10T;80;B10
      1;Küche;UV2;Abwasser;2x DEVIflex 10T;20 (geschätzt);10A Typ B
      2;Reserve;UV2;-;-;-;B16`);
    expect(Object.keys(byId)).toEqual(['uv1-1', 'uv1-2', 'uv2-1']);
    expect(byId['uv1-1'].entry.cable).toMatchObject({ length: '80.5 m', estimated: true });
    expect(byId['uv2-1'].entry).toMatchObject({
      medium: 'waste-water',
      cable: { type: 'DEVIflex 10T', length: '20 m', count: 2, estimated: true },
    });
  });

  it('tells the heating cable from the supply cable by its header', async () => {
    const { byId } =
      await entriesOf(`Cct No.,Supply cable,Supply cable length,Heater cable type,Approx. heater length,Type of application
      a,NYM 3x2.5,12,DEVIflex 10T,40,Waste`);
    expect(byId.a.entry).toEqual({
      application: 'pipe-frost',
      medium: 'waste-water',
      cable: { type: 'DEVIflex 10T', length: '40 m' },
    });
  });

  it('puts three 400 V cables between the phases', async () => {
    const { byId } = await entriesOf(`Circuit,Application,Cable,Length (m),Voltage,Phases
      a,Ramp,DEVIsnow 30T 400V,3x140,400,3`);
    expect(byId.a).toMatchObject({
      entry: { connection: 'delta' },
      guesses: [{ key: 'connection' }],
    });
    expect(byId.a.entry.voltage).toBeUndefined();
  });

  it('gives a reviewer the bad rows too, each mistake at its key', async () => {
    const { circuits } = await previewSchedule(
      request(`Circuit,Application,Cable,Length (m),Qty
        a,Tank,ECflex 18T,52,
        b,Pipe,ECflex 18T,2 x 30,3
        c,Pipe,ECflex 18T,long,
        d,Pipe,ECflex 18T,52,`),
    );
    expect(circuits.map(({ problems }) => problems)).toEqual([
      [{ key: 'application', message: expect.stringContaining('"Tank" does not tell') }],
      [{ key: 'cable.count', message: expect.stringContaining('both 3 and 2') }],
      [{ key: 'cable.length', message: expect.stringContaining('"long" is not a number') }],
      [],
    ]);
  });

  it('is compared with the circuits that are there', async () => {
    const site = `${EMPTY_SITE}circuits:
  a: { application: pipe-frost, cable: { type: ecflex 18t, length: 52 }, breaker: B10, notes: Ours }
  b: { application: doorway-floor, cable: { type: ECflex 18T, length: about 30 m } }
  yard: { name: Yard tap, application: pipe-frost }`;
    const sheet = `Circuit,Name,Application,Cable,Length (m),Breaker
      A,,Pipe,ECflex 18T,52,16A Type C
      b,,Freezer door,ECflex 18T,34,
      c,Yard Tap,Pipe,unknown,,B10`;
    const { result } = await planCircuitImport(request(sheet, site));
    const [a, b, c] = result.circuits;
    expect(a).toMatchObject({ id: 'a', changes: [{ key: 'breaker', from: 'B10', to: 'C16' }] });
    expect(b.changes).toEqual([
      { key: 'cable.length', from: '30 m', to: '34 m' },
      { key: 'cable.estimated', from: true, to: null },
    ]);
    expect(c).toMatchObject({ skipped: false, namesake: 'yard' });
    expect(result.notes).toContain('Row 4 (c): the circuit yard has the same name.');
  });
});

describe('a change to an entry', () => {
  it('spells out a shorthand only where it must, and leaves lists alone', () => {
    const entry = { cable: 'ECflex 18T', rcd: '30 mA', pipe: [{ size: 'DN20' }] };
    expect(withValues(entry, { 'cable.length': '5 m', 'pipe.size': 'DN40' })).toEqual({
      ...entry,
      cable: { type: 'ECflex 18T', length: '5 m' },
    });
    expect(withValues(entry, { 'cable.type': undefined, 'rcd.rating': '10 mA' })).toEqual({
      rcd: '10 mA',
      pipe: entry.pipe,
    });
    const measured = withValues(
      { cable: { length: 'about 9 m' } },
      { 'cable.estimated': undefined },
    );
    expect(measured).toEqual({ cable: { length: '9 m' } });
  });
});
