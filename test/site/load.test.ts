import iconv from 'iconv-lite';
import { describe, expect, it, vi } from 'vitest';
import { loadSite, MAX_SITE_FILE_BYTES, parseSite } from '../../src/site/load.js';
import { tempFile } from '../support/files.js';
import { exampleSiteData, siteFrom } from '../support/site.js';

const clean = `site: { id: depot, name: Kühlhaus }
buses:
  panel: { tcp: 127.0.0.1:5020 }
devices:
  meter: { bus: panel, unit: 1, profile: eastron-sdm630 }
circuits:
  drain:
    application: drain-line
    cable: { type: ECpipeguard 25, length: 5.5 m }
    setpoint: 5 °C
    points: { current: meter.current-l1 }
`;

function problemsOf(text, environment = {}) {
  try {
    parseSite(text, 'site.yaml', environment);
  } catch (error) {
    return error.problems;
  }
  return [];
}

describe('the site file', () => {
  it('may be copied with its Markdown fence, and keeps its line numbers', () => {
    const fenced = (text) => tempFile('site.yaml', `\`\`\`yaml\n${text}\`\`\`\n`);
    expect(loadSite(fenced(clean)).name).toBe('Kühlhaus');
    expect(() => loadSite(fenced(`pol: 1\n${clean}`))).toThrow(/:2:1: pol/);
  });

  it('becomes a model with metric values and defaults', () => {
    const site = siteFrom();
    expect(site).toMatchObject({ id: 'depot', pollMs: 2000, history: { intervalMs: 60_000 } });
    expect(site.circuits.get('pipe')).toMatchObject({
      insulationLimitMohm: 20,
      control: { mode: 'external' },
      points: { current: { device: 'meter', point: 'current-l1' } },
    });
    expect(site.circuits.get('reserve').zone).toEqual({ id: 'freezer', duty: 'reserve' });
  });

  it.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${clean}`)],
    ['CRLF', Buffer.from(clean.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(clean.replaceAll('\n', '\r'))],
    ['UTF-16 LE', iconv.encode(clean, 'utf-16le', { addBOM: true })],
    ['UTF-16 BE', iconv.encode(clean, 'utf-16be', { addBOM: true })],
    ['UTF-16 without a mark', iconv.encode(clean, 'utf-16le')],
    ['Windows-1252', iconv.encode(clean, 'windows-1252')],
    ['non-breaking spaces', Buffer.from(clean.replaceAll(' ', '\u00A0'))],
    ['a decimal comma inside braces', Buffer.from(clean.replace('5.5 m', '5,5 m'))],
    ['US units', Buffer.from(clean.replace('5 °C', '41 °F'))],
  ])('reads like the clean form with %s', (_, bytes) => {
    const site = loadSite(tempFile('site.yaml', bytes));
    expect(site.name).toBe('Kühlhaus');
    expect(site.circuits.get('drain').design).toMatchObject({
      cable: { lengthM: 5.5 },
      setpointC: 5,
    });
  });

  it.each([
    ['windows-1250', 'Chłodnia Łódź'],
    ['windows-1251', 'Холодильный склад'],
    ['windows-1253', 'Ψυκτική αποθήκη'],
  ])('keeps a name that was saved in %s', (codePage, name) => {
    const bytes = iconv.encode(clean.replace('Kühlhaus', name), codePage);
    expect(loadSite(tempFile('site.yaml', bytes)).name).toBe(name);
  });

  it('names the line of a damaged character', () => {
    const bytes = Buffer.concat([Buffer.from(`${clean}# `), Buffer.from([0xe9, 0x0a])]);
    expect(() => loadSite(tempFile('site.yaml', bytes))).toThrow(/site\.yaml:12: .*as UTF-8/);
  });

  it('refuses an unfilled template in its own words alone', () => {
    const warning = vi.spyOn(process, 'emitWarning');
    const problems = problemsOf(clean.replace('Kühlhaus', '{{ site_name }}'));
    expect(problems).toMatchObject([{ line: 1, key: 'site.name', message: 'must be text' }]);
    expect(warning).not.toHaveBeenCalled();
  });

  it('blames a tab, and not the lines around it', () => {
    const problems = problemsOf(clean.replace('  meter:', '\tmeter:'));
    expect(problems).toMatchObject([{ line: 5, message: expect.stringContaining('with spaces') }]);
  });

  it('keeps ids that look like numbers as they are written', () => {
    const site = parseSite(clean.replace('  drain:', '  007:').replace('id: depot', 'id: 0042'));
    expect([site.id, ...site.circuits.keys()]).toEqual(['0042', '007']);
  });

  it('blames a faulty cable entry, and not the circuits that use it', () => {
    const cables = 'cables:\n  Own cable: { technology: self-limiting, output: much }\n';
    const problems = problemsOf(clean.replace('ECpipeguard 25', 'Own cable') + cables);
    expect(problems.map(({ key }) => key)).toEqual(['cables.Own cable.output']);
  });

  it('reports every mistake at once, with line, key and a suggestion', () => {
    const text = `${clean
      .replace('ECpipeguard 25', 'ECpipegard 25')
      .replace('setpoint', 'setpiont')
      .replace(
        'meter.current-l1',
        'meter.curent-l1',
      )}  floor: { application: frost-heav, cable: { type: ECflex 10T, length: -3 m } }
zones:
  freezer: { main: flor }
pol: 2 s
site: { id: depot }
`;
    expect(problemsOf(text).map(({ line, key, message }) => [line, key, message])).toEqual([
      [9, 'circuits.drain.cable.type', expect.stringContaining('"ECpipeguard 25"')],
      [10, 'circuits.drain.setpiont', 'unknown key "setpiont". Did you mean "setpoint"?'],
      [
        11,
        'circuits.drain.points.current',
        expect.stringContaining('Did you mean "meter.current-l1"?'),
      ],
      [12, 'circuits.floor.application', expect.stringContaining('Did you mean "frost-heave"?')],
      [12, 'circuits.floor.cable.length', expect.stringContaining('not -3 m')],
      [14, 'zones.freezer.main', 'unknown circuit "flor". Did you mean "floor"?'],
      [15, 'pol', 'unknown key "pol". Did you mean "poll"?'],
      [16, 'site', expect.stringContaining('already on line 1')],
    ]);
  });

  it.each([
    [
      'a repeated circuit id',
      `${clean}  drain: { application: door-frame, cable: { type: ECflex 18T, length: 10 } }`,
      'already on line 7',
    ],
    ['a circuit with nothing in it', `${clean}  spare:\n`, 'is missing'],
    [
      'a point of the wrong kind',
      clean.replace('meter.current-l1', 'meter.voltage-l1'),
      'measures voltage (V), but current is needed',
    ],
    ['an unknown device', clean.replace('meter.current', 'metre.current'), 'Did you mean "meter"?'],
    ['an id with a space', clean.replace('  drain:', '  my drain:'), 'an id is 1 to 64 letters'],
    ['a later version', `version: 2\n${clean}`, 'needs a later Heatwarden'],
    [
      'an unknown time zone',
      clean.replace('name: Kühlhaus', 'timezone: Berlin'),
      'Did you mean "Europe/Berlin"?',
    ],
    ['a tab', clean.replace('  panel', '\tpanel'), 'Indent with spaces'],
    ['an empty file', '', 'this is not a site file'],
    ['a list', '- a\n- b\n', 'this is not a site file'],
  ])('explains %s', (_, text, message) => {
    expect(problemsOf(text)[0].message).toContain(message);
  });

  it('refuses one circuit as both main and reserve', () => {
    const data = exampleSiteData();
    data.zones.freezer.reserve = 'main';
    expect(() => siteFrom(data)).toThrow('"main" is already the main circuit of zone "freezer"');
  });

  it('takes secrets from the environment as plain text, also inside braces', () => {
    const text = `${clean}influx: { url: "http://127.0.0.1:8086", token: \${TOKEN} }\n`;
    const token = 'a: b, #c }\\n${OTHER}';
    expect(parseSite(text, 'site.yaml', { TOKEN: token }).influx.token).toBe(token);
    expect(problemsOf(text)).toMatchObject([
      { line: 12, key: 'influx.token', message: expect.stringContaining('TOKEN is not set') },
    ]);
  });

  it('refuses a file that is missing, too large, or expands without bound', () => {
    expect(() => loadSite('no-such-site.yaml')).toThrow('no-such-site.yaml: no such file');
    const large = tempFile('site.yaml', Buffer.alloc(MAX_SITE_FILE_BYTES + 1, ' '));
    expect(() => loadSite(large)).toThrow('larger than the limit of 16 MB');

    const levels = Array.from(
      { length: 12 },
      (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`,
    );
    expect(problemsOf(['a0: &a0 [x]', ...levels].join('\n'))[0].message).toMatch(/alias/i);
    expect(problemsOf('site: &loop { id: *loop }')).toHaveLength(1);
  });

  it('lets circuits share settings through anchors', () => {
    const text = `${clean.replace('  drain:', '  drain: &drain')}  second: { <<: *drain, setpoint: 4 }\n`;
    expect(parseSite(text).circuits.get('second').design).toMatchObject({
      setpointC: 4,
      cable: { lengthM: 5.5 },
    });
  });
});
