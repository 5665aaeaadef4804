import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { tempFile } from '../support/files.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const pages = readdirSync(join(root, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const read = (page) => readFileSync(join(root, page), 'utf8');
const prose = (page) => read(page).replace(/^```[^]*?^```/gm, '');

function linksOf(page) {
  return [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(
    ([, path, anchor]) => ({ target: path ? join(dirname(page), path) : page, anchor }),
  );
}

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  return [...prose(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

describe('the manual', () => {
  it.each(['README.md', ...pages])('has no broken link in %s', (page) => {
    const broken = linksOf(page).filter(
      ({ target, anchor }) =>
        !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor)),
    );
    expect(broken).toEqual([]);
  });

  it('has every page in the README', () => {
    const listed = linksOf('README.md').map(({ target }) => target);
    expect(pages.filter((page) => !listed.includes(page))).toEqual([]);
  });

  it('gives the first circuit a site file that passes the check', async () => {
    const [, yaml] = /^```yaml\n([^]*?)^```/m.exec(read('docs/first-circuit.md'));
    const env = { ...process.env, ALARM_URL: 'http://127.0.0.1/alarms' };
    const site = tempFile('site.yaml', yaml);
    const { code, stdout } = await runCli(['check', '--json', '--site', site], { env });
    expect(code).toBe(0);
    // The label's 935 W at 230 V.
    expect(JSON.parse(stdout).circuits[0].expectedCurrent).toBeCloseTo(935 / 230);
  });
});
