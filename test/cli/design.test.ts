import { describe, expect, it } from 'vitest';
import { kindCommands } from '../../src/cli/design/flags.js';
import { requestSchemas } from '../../src/design/input/request.js';
import { coldStoreSite } from '../design/cold-store-site.js';
import { runCli } from '../support/cli.js';
import { tempFile } from '../support/files.js';

const check = (text, ...flags) =>
  runCli(['check', '--site', tempFile('site.yaml', text), ...flags]);
const design = (line, ...more) => runCli(['design', ...line.split(' '), ...more]);

describe('heatwarden check', () => {
  it('exits with 0 for a sound site, and prints the figures', async () => {
    const { code, stdout } = await check(coldStoreSite());
    expect(code).toBe(0);
    expect(stdout).toContain('garage (pipe-frost): heat loss 10.1 W/m, power 935 W, current 4.1 A');
    expect(stdout).toContain('3 circuits and 1 zone: 0 errors, 0 warnings');
  });

  it('exits with 1 for a design error, and gives it as JSON', async () => {
    const { code, stdout } = await check(
      coldStoreSite(['material: metal', 'material: plastic']),
      '--json',
    );
    expect(code).toBe(1);
    const { ok, circuits } = JSON.parse(stdout);
    expect(ok).toBe(false);
    expect(circuits[0].findings[0]).toMatchObject({ rule: 'pipe-plastic', severity: 'error' });
  });

  it('exits with 2 for impossible input, and names its line', async () => {
    const { code, stderr } = await check(coldStoreSite(['minAmbient: -20', 'minAmbient: 20']));
    expect(code).toBe(2);
    expect(stderr).toMatch(
      /site\.yaml:20:5: circuits\.garage\.minAmbient: 20 °C is above the setpoint/,
    );
  });
});

describe('heatwarden design', () => {
  it("gives, for each help text's example, a snippet that passes check", async () => {
    const sections = { circuits: '', zones: '' };
    for (const [kind, { example }] of Object.entries(kindCommands)) {
      const { code, stdout } = await design(`${kind} ${example} --snippet`);
      expect(code).toBe(0);
      const [circuits, zones = ''] = stdout.replace('circuits:\n', '').split('zones:\n');
      sections.circuits += circuits;
      sections.zones += zones;
    }
    const { code, stdout } = await check(
      `site: { id: new }\ncircuits:\n${sections.circuits}zones:\n${sections.zones}`,
    );
    expect(stdout).toContain('8 circuits and 1 zone: 0 errors, 0 warnings');
    expect(code).toBe(0);
  }, 120_000);

  it('has a flag for each key of each request', () => {
    for (const [kind, { flags }] of Object.entries(kindCommands)) {
      const keys = new Set(flags.map(([, key]) => key.split('.')[0]));
      expect(keys).toEqual(new Set(Object.keys(requestSchemas[kind].shape)));
    }
  });

  it('prints options, materials and the snippet of the chosen option', async () => {
    const { stdout } = await design(`pipe ${kindCommands.pipe.example} --option 3`);
    expect(stdout).toMatch(/1\. +935 W +52 m of ECflex 18T in 1 circuit/);
    expect(stdout).toMatch(/52 m +ECpipeguard 25\n +1 × +Connecto B-S/);
    expect(stdout).toContain('cable: { type: ECpipeguard 25, length: 52 m }');
  });

  it('names mistakes by flag, and by line in a request file', async () => {
    const file = tempFile(
      'request.yaml',
      'minAmbient: -15\npipe:\n  - { size: DN20, length: 5 }\n  - { size: DN21, length: 5 }\n',
    );
    const { code, stderr } = await design('pipe --insulation 0 --request', file);
    expect(code).toBe(2);
    expect(stderr).toContain('--insulation: must be at least 1 mm, not 0 mm');
    expect(stderr).toMatch(/request\.yaml:4:7: pipe\.1\.size: unknown pipe size "DN21"/);
  });

  it('exits with 1 and gives reasons when no cable will do', async () => {
    const { code, stdout } = await design(
      'pipe --size DN300 --length 9 --insulation 10 --min-ambient -30',
    );
    expect(code).toBe(1);
    expect(stdout).toMatch(/add insulation[^]*No cable will do/);
  });

  it("lists a site's own cables in the catalogue", async () => {
    const cables = 'cables:\n  Acme 5: { technology: constant-wattage, output: 5 }\ncircuits:';
    const { stdout } = await design(
      'catalogue --site',
      tempFile('site.yaml', coldStoreSite(['circuits:', cables])),
    );
    expect(stdout).toMatch(/Acme 5 +constant-wattage +5 W\/m +230 V/);
  });
});
