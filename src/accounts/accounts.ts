import { z } from 'zod';
import { InputError } from '../input/problems.js';
import { unknownName } from '../input/suggest.js';
import { parseInput } from '../input/validate.js';
import { addAudit, TOKEN_MARK } from '../store/audit.js';
import type { Store } from '../store/store.js';
import type { Clock } from '../time/clock.js';
import { isoTime } from '../time/durations.js';
import { accountName, accountsNamed } from './names.js';
import { userRoles, type Actor, type UserRole } from './roles.js';
import { hashPassword, hashSecret, newSecret, passwordMatches } from './secrets.js';

export const newPassword = z
  .string()
  .min(10, 'must be at least 10 characters long')
  .max(200, 'must be at most 200 characters long');

export const newTokenSchema = z.strictObject({ name: accountName, role: z.enum(userRoles) });
export const newUserSchema = newTokenSchema.extend({ password: newPassword });
export const userChangeSchema = newUserSchema.omit({ name: true }).partial();

export interface AccountView {
  name: string;
  role: UserRole;
  createdAt: string;
}

type Table = 'users' | 'tokens';

/** Users and API tokens. `by` names who makes a change, for the audit trail. */
export class Accounts {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  list(table: Table): AccountView[] {
    return this.store
      .sql<{ name: string; role: UserRole; createdMs: number }>(
        `SELECT name, role, created_ms AS createdMs FROM ${table} ORDER BY name`,
      )
      .all()
      .map(({ name, role, createdMs }) => ({ name, role, createdAt: isoTime(createdMs) }));
  }

  hasAdmin(): boolean {
    return this.list('users').some((user) => user.role === 'admin');
  }

  async createUser(input: z.input<typeof newUserSchema>, by: string): Promise<void> {
    const { name, role, password } = parseInput(newUserSchema, input);
    this.insert('users', name, role, await hashPassword(password), by);
  }

  /** A new password signs the user out everywhere. */
  async changeUser(
    name: string,
    input: z.input<typeof userChangeSchema>,
    by: string,
  ): Promise<void> {
    const { role, password } = parseInput(userChangeSchema, input);
    const hash = password === undefined ? undefined : await hashPassword(password);
    this.store.write(() => {
      const user = this.existing('users', name);
      if (role !== undefined && role !== user.role) {
        this.refuseIfLastAdmin(user);
        this.store.sql('UPDATE users SET role = ? WHERE name = ?').run(role, user.name);
        this.audit(by, 'user-role-changed', user.name, role);
      }
      if (hash !== undefined) {
        this.store.sql('UPDATE users SET password_hash = ? WHERE name = ?').run(hash, user.name);
        this.store.sql('DELETE FROM sessions WHERE user = ?').run(user.name);
        this.audit(by, 'user-password-changed', user.name);
      }
    });
  }

  removeUser(name: string, by: string): void {
    this.store.write(() => {
      const user = this.existing('users', name);
      this.refuseIfLastAdmin(user);
      this.store.sql('DELETE FROM users WHERE name = ?').run(user.name);
      this.audit(by, 'user-removed', user.name);
    });
  }

  /** Gives the token. Only its hash is kept, so it cannot be shown again. */
  createToken(input: z.input<typeof newTokenSchema>, by: string): string {
    const { name, role } = parseInput(newTokenSchema, input);
    const token = `hw_${newSecret()}`;
    this.insert('tokens', name, role, hashSecret(token), by);
    return token;
  }

  revokeToken(name: string, by: string): void {
    this.store.write(() => {
      const token = this.existing('tokens', name);
      // First, as a token may revoke itself.
      this.audit(by, 'token-revoked', token.name);
      this.store.sql('DELETE FROM tokens WHERE name = ?').run(token.name);
    });
  }

  /** A token that shares a user's name signs what it does differently. */
  actorByToken(token: string): Actor | undefined {
    const actor = this.store
      .sql<Actor>("SELECT name, role, 'token' AS kind FROM tokens WHERE secret_hash = ?")
      .get(hashSecret(token));
    if (!actor || accountsNamed(actor.name, this.list('users')).length === 0) return actor;
    return { ...actor, name: actor.name + TOKEN_MARK };
  }

  actorByName(name: string): Actor | undefined {
    return this.store
      .sql<Actor>("SELECT name, role, 'user' AS kind FROM users WHERE name = ?")
      .get(name);
  }

  async actorByPassword(typed: string, password: string): Promise<Actor | undefined> {
    const [user, twin] = accountsNamed(typed, this.list('users'));
    const name = user && !twin ? user.name : '';
    const hash = this.store
      .sql<string>('SELECT password_hash FROM users WHERE name = ?')
      .pluck()
      .get(name);
    return (await passwordMatches(password, hash)) ? this.actorByName(name) : undefined;
  }

  private insert(table: Table, name: string, role: UserRole, hash: string, by: string): void {
    const what = table.slice(0, -1);
    this.store.write(() => {
      const [taken] = accountsNamed(name, this.list(table));
      if (taken) throw new InputError(`There already is a ${what} named "${taken.name}".`);
      this.store
        .sql(`INSERT INTO ${table} VALUES (?, ?, ?, ?)`)
        .run(name, role, hash, this.clock.now().timeMs);
      this.audit(by, `${what}-created`, name, role);
    });
  }

  private existing(table: Table, name: string): AccountView {
    const accounts = this.list(table);
    const [found, twin] = accountsNamed(name, accounts);
    if (found && twin) {
      throw new InputError(`"${name}" may be "${found.name}" or "${twin.name}". Spell it exactly.`);
    }
    if (found) return found;
    const names = accounts.map((account) => account.name);
    throw new InputError(unknownName(table.slice(0, -1), name, names));
  }

  private refuseIfLastAdmin(user: AccountView): void {
    const admins = this.list('users').filter(({ role }) => role === 'admin');
    if (user.role === 'admin' && admins.length === 1) {
      throw new InputError(`"${user.name}" is the only admin. Make someone else an admin first.`);
    }
  }

  private audit(actor: string, action: string, subject: string, detail?: string): void {
    addAudit(this.store, { timeMs: this.clock.now().timeMs, actor, action, subject, detail });
  }
}
