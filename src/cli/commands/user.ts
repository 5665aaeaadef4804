import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import type { Command } from 'commander';
import { InputError } from '../../input/problems.js';
import {
  COMMAND_LINE,
  listAccounts,
  roleOption,
  withAccounts,
  type AccountOptions,
} from '../accounts.js';
import { dataOption, jsonOption } from '../options.js';

/** From standard input, unseen. As an argument it would show in the process list. */
async function askPassword(): Promise<string> {
  const terminal = process.stdin.isTTY;
  if (terminal) process.stderr.write('Password: ');
  const noEcho = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output: noEcho, terminal });
  const first = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (terminal) process.stderr.write('\n');
  if (first.done) throw new InputError('Give the password on standard input.');
  return first.value;
}

export function register(program: Command): void {
  const user = program.command('user').description('manage the people who can sign in');
  const subcommand = (usage: string, description: string): Command =>
    user.command(usage).description(description).addOption(dataOption());

  subcommand('create <name>', 'create a user; asks for the password')
    .addOption(roleOption().default('viewer'))
    .action(async (name: string, { data, role }: AccountOptions) => {
      const password = await askPassword();
      await withAccounts(data, (accounts) =>
        accounts.createUser({ name, role, password }, COMMAND_LINE),
      );
    });
  subcommand('list', 'list the users')
    .addOption(jsonOption())
    .action((options: AccountOptions) => listAccounts('users', options));
  subcommand('password <name>', 'set a new password, which signs the user out everywhere').action(
    async (name: string, { data }: AccountOptions) => {
      const password = await askPassword();
      await withAccounts(data, (accounts) => accounts.changeUser(name, { password }, COMMAND_LINE));
    },
  );
  subcommand('role <name>', "change a user's role")
    .addOption(roleOption().makeOptionMandatory())
    .action((name: string, { data, role }: AccountOptions) =>
      withAccounts(data, (accounts) => accounts.changeUser(name, { role }, COMMAND_LINE)),
    );
  subcommand('remove <name>', 'remove a user and end their sessions').action(
    (name: string, { data }: AccountOptions) =>
      withAccounts(data, (accounts) => accounts.removeUser(name, COMMAND_LINE)),
  );
}
