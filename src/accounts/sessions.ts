import type { Store } from '../store/store.js';
import type { Clock } from '../time/clock.js';
import { DAY_MS } from '../time/durations.js';
import { hashSecret, newSecret } from './secrets.js';

/** Long, because whoever is woken by an alarm should not have to find a password first. */
export const SESSION_MS = 30 * DAY_MS;

interface Session {
  user: string;
  expiresMs: number;
}

/** Browser sessions, by the secret in their cookie. */
export class Sessions {
  /** With a full disk people must still be able to sign in and see the alarm about it. */
  private readonly unsaved = new Map<string, Session>();

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  open(user: string): string {
    const secret = newSecret();
    const { timeMs } = this.clock.now();
    const expiresMs = timeMs + SESSION_MS;
    const saved = this.store.tryWrite(() => {
      this.store.sql('DELETE FROM sessions WHERE expires_ms < ?').run(timeMs);
      this.store
        .sql('INSERT INTO sessions VALUES (?, ?, ?)')
        .run(hashSecret(secret), user, expiresMs);
    });
    if (!saved) this.unsaved.set(hashSecret(secret), { user, expiresMs: timeMs + DAY_MS });
    return secret;
  }

  userOf(secret: string): string | undefined {
    const hash = hashSecret(secret);
    const session =
      this.unsaved.get(hash) ??
      this.store
        .sql<Session>('SELECT user, expires_ms AS expiresMs FROM sessions WHERE secret_hash = ?')
        .get(hash);
    return session && session.expiresMs > this.clock.now().timeMs ? session.user : undefined;
  }

  close(secret: string): void {
    const hash = hashSecret(secret);
    if (this.unsaved.delete(hash)) return;
    this.store.write(() => this.store.sql('DELETE FROM sessions WHERE secret_hash = ?').run(hash));
  }
}
