import { Option } from 'commander';
import type { Accounts } from '../accounts/accounts.js';
import { userRoles, type UserRole } from '../accounts/roles.js';
import { systemClock } from '../time/clock.js';
import { printJson } from './options.js';

/** The name under which changes from a terminal appear in the audit trail. */
export const COMMAND_LINE = 'command line';

export interface AccountOptions {
  data: string;
  role: UserRole;
  json?: boolean;
}

export function roleOption(): Option {
  return new Option('--role <role>', 'what it may do').choices(userRoles);
}

export async function withAccounts(
  dataFolder: string,
  use: (accounts: Accounts) => unknown,
): Promise<void> {
  const { Store } = await import('../store/store.js');
  const { Accounts } = await import('../accounts/accounts.js');
  const store = Store.open(dataFolder);
  try {
    await use(new Accounts(store, systemClock));
  } finally {
    store.close();
  }
}

export function listAccounts(
  table: 'users' | 'tokens',
  { data, json }: AccountOptions,
): Promise<void> {
  return withAccounts(data, (accounts) => {
    const list = accounts.list(table);
    const lines = list.map(
      ({ name, role, createdAt }) => `${role.padEnd(9)} ${createdAt.slice(0, 10)}  ${name}`,
    );
    if (json) printJson(list);
    else console.log(lines.join('\n') || `There are no ${table}.`);
  });
}
