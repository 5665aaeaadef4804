import type { Reply } from './exchange.js';

const LONGEST_SETTLING_MS = 10_000;

/** Decides when a connection is replaced. A half-open one looks open for ever. */
export class SilenceWatch {
  private readonly silentUnits = new Set<number>();
  private silentRequests = 0;
  private silentLinks = 0;

  constructor(private readonly limit = 3) {}

  /** Any reply, even a gateway's refusal, shows that the connection works. */
  givesUp(unit: number, reply: Reply): boolean {
    if (reply.ok || reply.fault === 'exception') {
      if (this.silentRequests + this.silentLinks > 0) this.reset();
      return false;
    }
    // If a new connection did not help, the units may be what is dead: each gets its turn first.
    const isWorthIt = this.silentLinks === 0 || this.silentUnits.has(unit);
    this.silentUnits.add(unit);
    if (++this.silentRequests < this.limit || !isWorthIt) return false;
    const silentLinks = this.silentLinks + 1;
    this.reset();
    this.silentLinks = silentLinks;
    return true;
  }

  /** Some devices ignore requests just after connecting: each silent link earns the next more time. */
  settlingMs(timeoutMs: number): number {
    if (this.silentLinks < 2) return 0;
    return Math.min(timeoutMs * 2 ** (this.silentLinks - 2), LONGEST_SETTLING_MS);
  }

  reset(): void {
    this.silentUnits.clear();
    this.silentRequests = 0;
    this.silentLinks = 0;
  }
}
