import { MINUTE_MS } from '../time/durations.js';
import { nameKey } from './names.js';

const WINDOW_MS = 5 * MINUTE_MS;
const TRIES_PER_NAME = 5;
const TRIES_PER_ADDRESS = 20;
const MOST_ADDRESSES = 10_000;

interface Try {
  name: string;
  atMs: number;
}

/** Slows down password guessing. It counts per address, so a stranger cannot lock a user out. */
export class LoginThrottle {
  private readonly triesByAddress = new Map<string, Try[]>();

  /** Counts a try before its outcome is known, or gives how long the caller has to wait. */
  admit(address: string, name: string, monotonicMs: number): { waitMs: number } | undefined {
    const tries = (this.triesByAddress.get(address) ?? []).filter(
      ({ atMs }) => monotonicMs - atMs < WINDOW_MS,
    );
    const forName = tries.filter((entry) => entry.name === nameKey(name));
    const blocking = forName.at(-TRIES_PER_NAME) ?? tries.at(-TRIES_PER_ADDRESS);
    if (blocking) return { waitMs: blocking.atMs + WINDOW_MS - monotonicMs };

    this.triesByAddress.delete(address);
    this.triesByAddress.set(address, [...tries, { name: nameKey(name), atMs: monotonicMs }]);
    const [oldest] = this.triesByAddress.keys();
    if (this.triesByAddress.size > MOST_ADDRESSES && oldest) this.triesByAddress.delete(oldest);
    return undefined;
  }

  succeeded(address: string, name: string): void {
    const tries = this.triesByAddress.get(address) ?? [];
    this.triesByAddress.set(
      address,
      tries.filter((entry) => entry.name !== nameKey(name)),
    );
  }
}
