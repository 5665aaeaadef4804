import { describe, expect, it } from 'vitest';
import { Accounts } from '../../src/accounts/accounts.js';
import { Sessions } from '../../src/accounts/sessions.js';
import { LoginThrottle } from '../../src/accounts/throttle.js';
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

describe('the login throttle', () => {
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
