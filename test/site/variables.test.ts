// A technician's shell has none of the service's secrets.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { QUICK_FROM_CHARACTERS } from '../../src/input/yaml-document.js';
import { parseSiteFor } from '../../src/site/partial-load.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { freePort } from '../support/processes.js';

const SITE = `site: { id: depot }
influx: { url: \${HW_INFLUX_URL}, token: \${HW_INFLUX_TOKEN} }
notifications:
  heartbeat: \${HW_HEARTBEAT}
  channels:
    office:
      type: email
      host: 127.0.0.1
      port: \${HW_SMTP_PORT}
      username: box
      password: \${HW_SMTP_PASSWORD}
      from: box@example.org
      to: \${HW_DUTY}
maintenance:
  reminders: { channels: [office] }
buses:
  panel: { tcp: "127.0.0.1:\${HW_PORT}" }
devices:
  meter: { bus: panel, unit: 1, profile: eastron-sdm630 }
circuits:
  drain:
    application: drain-line
    cable: { type: ECpipeguard 25, length: 5 m }
    points: { current: meter.current-l1 }
`;

describe('a site file with unset variables', () => {
  const parse = (text, sections = []) => parseSiteFor(sections, text, 'site.yaml', {});

  it.each([SITE, `${SITE}#${' '.repeat(QUICK_FROM_CHARACTERS)}`])(
    'is read by a command that does not use their sections (%#)',
    (text) => {
      const { site, unsetVariables } = parse(text, ['maintenance']);
      expect(site.maintenance.reminders.channels).toEqual(['office']);
      expect(unsetVariables()).toHaveLength(7);
      expect(unsetVariables()).toContainEqual(
        expect.objectContaining({ line: 11, key: 'notifications.channels.office.password' }),
      );
    },
  );

  it('is refused for those in a section that is used, and only those', () => {
    expect(() => parse(SITE, ['buses'])).toThrow(/^site.yaml:17:.* HW_PORT is not set[^\n]*$/);
    expect(() => parse(SITE.replace('5 m', '${HW_LENGTH}'))).toThrow(/^[^\n]*HW_LENGTH[^\n]*$/);
  });

  it('is refused where an alias carries one into a section that is used', () => {
    const text = `${SITE.replace('token: ', 'token: &token ')}    name: *token\n`;
    expect(() => parse(text)).toThrow(/circuits.drain.name: .*HW_INFLUX_TOKEN is not set/);
  });

  it('still has its other mistakes reported', () => {
    expect(() => parse(SITE.replace('from:', 'form:'))).toThrow(/unknown key "form"/);
    expect(() => parse(SITE.replace('[office]', '[ofice]'))).toThrow(/unknown channel "ofice"/);
  });
});

describe('without the secrets', () => {
  function cli(line, variables = {}) {
    const cwd = tempFolder();
    const files = {
      'site.yaml': SITE,
      'tests.csv': 'Circuit,Date,IR\ndrain,2024-10-14,900',
      'schedule.csv': 'Circuit,Application,Cable,Length\nnew,drain,ECflex 10T,10 m',
      'log.csv': 'Time,Circuit,Current\n2024-10-14 12:00,drain,0.5',
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    return runCli(line.split(' '), { cwd, env: { ...process.env, ...variables } });
  }

  it.each([
    'report energy --out energy.csv',
    'import inspections tests.csv',
    'import circuits schedule.csv',
    'replay log.csv',
    'token create script --site site.yaml',
  ])('%s works', async (line) => {
    const { code, stderr } = await cli(line);
    expect(stderr).not.toContain('HW_');
    expect(code).toBe(0);
  });

  it('check names them and passes', async () => {
    const { code, stdout, stderr } = await cli('check --json');
    expect(code).toBe(0);
    expect(JSON.parse(stdout).ok).toBe(true);
    expect(stderr).toMatch(/site.yaml:11:.*HW_SMTP_PASSWORD is not set/);
  });

  it('probe needs only the address of the bus', async () => {
    expect(await cli('probe')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('HW_PORT is not set'),
    });
    const { code, stderr } = await cli('probe', { HW_PORT: String(await freePort()) });
    expect(stderr).not.toContain('HW_');
    expect(code).toBe(1);
  });

  it.each(['run', 'notify-test'])('%s refuses to start', async (line) => {
    const { code, stderr } = await cli(line);
    expect(stderr).toContain('HW_SMTP_PASSWORD is not set');
    expect(code).toBe(2);
  });
});
