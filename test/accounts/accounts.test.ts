import { describe, expect, it } from 'vitest';
import { Accounts } from '../../src/accounts/accounts.js';
import { Sessions } from '../../src/accounts/sessions.js';
import { LoginThrottle } from '../../src/accounts/throttle.js';
import { addAudit, listAudit } from '../../src/store/audit.js';
import { Store } from '../../src/store/store.js';
import { DAY_MS, MINUTE_MS } from '../../src/time/durations.js';
import { fakeClock } from '../support/fake-clock.js';

const password = 'correct horse battery';

async function withAdmin() {
  const [store, clock] = [Store.inMemory(), fakeClock()];
  const accounts = new Accounts(store, clock);
  await accounts.createUser({ name: 'manager', role: 'admin', password }, 'test');
  return { store, clock, accounts, sessions: new Sessions(store, clock) };
}

describe('accounts', () => {
  it('store no password, token or session in the clear', async () => {
    const { store, accounts, sessions } = await withAdmin();
    const secrets = [
      password,
      accounts.createToken({ name: 'bms', role: 'viewer' }, 'test'),
      sessions.open('manager'),
    ];
    const file = store.db.serialize();
    expect(file.includes('manager')).toBe(true);
    expect(secrets.filter((secret) => file.includes(secret))).toEqual([]);
  });

  it('keep the last admin', async () => {
    const { accounts } = await withAdmin();
    expect(() => accounts.removeUser('manager', 'test')).toThrow('is the only admin');
    await expect(accounts.changeUser('manager', { role: 'viewer' }, 'test')).rejects.toThrow(
      'is the only admin',
    );
  });

  it('end a session after 30 days', async () => {
    const { clock, sessions } = await withAdmin();
    const secret = sessions.open('manager');
    clock.advance(30 * DAY_MS - 1);
    expect(sessions.userOf(secret)).toBe('manager');
    clock.advance(1);
    expect(sessions.userOf(secret)).toBeUndefined();
  });

  it('let people sign in while the disk takes no writes', async () => {
    const { store, sessions } = await withAdmin();
    store.db.pragma('query_only = ON');
    expect(sessions.userOf(sessions.open('manager'))).toBe('manager');
  });
});

describe('a name', () => {
  const add = (accounts, name) => accounts.createUser({ name, role: 'viewer', password }, 'test');
  const names = (accounts) => accounts.list('users').map(({ name }) => name);

  it.each([
    ['Søren', 'SØREN'],
    ['Åse', 'a\u030Ase'],
    ['Weiß', 'WEISS'],
    ['Οδυσσέας', 'ΟΔΥΣΣΈΑΣ'],
    ['İpek', 'ipek'],
    ['Ольга', 'ОЛЬГА'],
    ['अनिल', 'अनिल'],
  ])('such as %s is the same as %s: to sign in, to add and to remove', async (name, typed) => {
    const { accounts } = await withAdmin();
    await add(accounts, name);
    expect(await accounts.actorByPassword(typed, password)).toMatchObject({ name });
    await expect(add(accounts, typed)).rejects.toThrow(`There already is a user named "${name}".`);
    accounts.removeUser(typed, 'test');
    expect(names(accounts)).toEqual(['manager']);
  });

  it('that an older store holds twice means the one that is spelled so', async () => {
    const { store, accounts } = await withAdmin();
    for (const name of ['Åse', 'åse']) {
      store.db
        .prepare("INSERT INTO users SELECT ?, 'viewer', password_hash, 0 FROM users LIMIT 1")
        .run(name);
    }
    expect(await accounts.actorByPassword('ÅSE', password)).toMatchObject({ name: 'Åse' });
    expect(await accounts.actorByPassword('åse', password)).toMatchObject({ name: 'åse' });
    expect(() => accounts.removeUser('a\u030Ase', 'test')).toThrow('may be "Åse" or "åse"');
    accounts.removeUser('åse', 'test');
    expect(names(accounts)).toEqual(['manager', 'Åse']);
  });

  it("of a token is told apart from a user's in the audit trail", async () => {
    const { store, accounts } = await withAdmin();
    const tokens = ['bms', 'manager'].map((name) =>
      accounts.actorByToken(accounts.createToken({ name, role: 'admin' }, 'test')),
    );
    for (const { name } of [accounts.actorByName('manager'), ...tokens]) {
      addAudit(store, { timeMs: 0, actor: name, action: 'tried', subject: '' });
    }
    expect(listAudit(store, 3)).toMatchObject([
      { actor: 'manager (token)', byToken: true },
      { actor: 'bms', byToken: true },
      { actor: 'manager', byToken: false },
    ]);
  });
});

describe('the login throttle', () => {
  it('counts every way to type a name as one', () => {
    const throttle = new LoginThrottle();
    for (let n = 0; n < 5; n++) throttle.admit('a', 'Åse', 0);
    expect(throttle.admit('a', 'A\u030ASE', 0)).toEqual({ waitMs: 5 * MINUTE_MS });
  });

  it('blocks a name from one address for five minutes, and leaves other addresses alone', () => {
    const throttle = new LoginThrottle();
    for (let n = 0; n < 5; n++) expect(throttle.admit('a', 'manager', 0)).toBeUndefined();
    expect(throttle.admit('a', 'Manager', MINUTE_MS)).toEqual({ waitMs: 4 * MINUTE_MS });
    expect(throttle.admit('b', 'manager', MINUTE_MS)).toBeUndefined();
    expect(throttle.admit('a', 'manager', 5 * MINUTE_MS)).toBeUndefined();
  });

  it('blocks an address that tries many names', () => {
    const throttle = new LoginThrottle();
    for (let n = 0; n < 20; n++) throttle.admit('a', `name ${n}`, 0);
    expect(throttle.admit('a', 'another', 0)).toBeDefined();
  });
});
