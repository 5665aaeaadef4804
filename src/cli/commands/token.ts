import type { Command } from 'commander';
import {
  COMMAND_LINE,
  listAccounts,
  roleOption,
  withAccounts,
  type AccountOptions,
} from '../accounts.js';
import { dataOption, jsonOption, printJson } from '../options.js';

export function register(program: Command): void {
  const token = program.command('token').description('manage the API tokens of scripts');
  token
    .command('create <name>')
    .description('create a token and print it')
    .addOption(roleOption().default('viewer'))
    .addOption(dataOption())
    .addOption(jsonOption())
    .action((name: string, { data, role, json }: AccountOptions) =>
      withAccounts(data, (accounts) => {
        const secret = accounts.createToken({ name, role }, COMMAND_LINE);
        if (json) printJson({ name, role, token: secret });
        else console.log(secret);
      }),
    );
  token
    .command('list')
    .description('list the tokens')
    .addOption(dataOption())
    .addOption(jsonOption())
    .action((options: AccountOptions) => listAccounts('tokens', options));
  token
    .command('revoke <name>')
    .description('end a token at once')
    .addOption(dataOption())
    .action((name: string, { data }: AccountOptions) =>
      withAccounts(data, (accounts) => accounts.revokeToken(name, COMMAND_LINE)),
    );
}
