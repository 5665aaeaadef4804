import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Accounts } from '../../src/accounts/accounts.js';
import { Store } from '../../src/store/store.js';
import { cliPath, runCli } from '../support/cli.js';
import { fakeClock } from '../support/fake-clock.js';
import { tempFile, tempFolder } from '../support/files.js';
import { startProcess } from '../support/processes.js';

describe('the command line', () => {
  it('writes a starter that passes the check, and never overwrites a site file', async () => {
    const cwd = tempFolder();
    expect((await runCli(['init'], { cwd })).code).toBe(0);
    const starter = readFileSync(join(cwd, 'site.yaml'), 'utf8');
    expect((await runCli(['check'], { cwd })).code).toBe(0);
    expect(await runCli(['init'], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('already exists'),
    });
    expect(readFileSync(join(cwd, 'site.yaml'), 'utf8')).toBe(starter);
  });

  it('takes both --site and --data where it needs only one', async () => {
    const cwd = tempFolder();
    const places = ['--site', 'depot.yaml', '--data', 'kept'];
    for (const command of [['init'], ['check'], ['token', 'list']]) {
      expect((await runCli([...command, ...places], { cwd })).code).toBe(0);
    }
  });

  it('lists the mistakes of a site file with exit code 2 and no stack trace', async () => {
    const file = tempFile(
      'site.yaml',
      'site: { id: depot }\npol: 2 s\nhistory: { interval: 5 m }\n',
    );
    const { code, stderr } = await runCli(['run', '--site', file, '--data', tempFolder()]);
    expect(code).toBe(2);
    expect(stderr.trimEnd().split('\n')).toEqual([
      `${file}:2:1: pol: unknown key "pol". Did you mean "poll"?`,
      `${file}:3:12: history.interval: "m" is not a unit of duration: use ms, s, min, h, d`,
    ]);
  });

  it.each([
    [['fly'], "unknown command 'fly'"],
    [['run', '--port', 'eighty'], 'A port is a number up to 65535'],
    [['token', 'create', 'x', '--role', 'boss'], 'Allowed choices are viewer, operator, admin'],
  ])('exits with 2 on %j', async (args, message) => {
    expect(await runCli(args, { cwd: tempFolder() })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it('gives a new token as JSON', async () => {
    const { stdout } = await runCli(['token', 'create', 'bms', '--json'], { cwd: tempFolder() });
    const token = expect.stringMatching(/^hw_/);
    expect(JSON.parse(stdout)).toEqual({ name: 'bms', role: 'viewer', token });
  });

  it('creates a user with a password from standard input', async () => {
    const data = tempFolder();
    const create = startProcess(process.execPath, [
      cliPath,
      'user',
      'create',
      'manager',
      '--role',
      'operator',
      '--data',
      data,
    ]);
    create.child.stdin.end('correct horse battery\r\n');
    expect(await create.exited).toEqual([0, null]);

    const store = Store.open(data);
    const actor = await new Accounts(store, fakeClock()).actorByPassword(
      'manager',
      'correct horse battery',
    );
    store.close();
    expect(actor).toMatchObject({ role: 'operator' });
  });
});
