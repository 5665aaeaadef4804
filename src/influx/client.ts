import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { InfluxDB, type IPoint } from 'influx';
import { errorMessage } from '../input/problems.js';
import type { InfluxSettings } from '../site/sections/storage.js';
import type { Clock } from '../time/clock.js';

const DEADLINE_MS = 20_000;
const LONGEST_MESSAGE = 200;

/** Carries the status and a short text only: the library's own errors hold the credentials. */
export class InfluxError extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message.trim().slice(0, LONGEST_MESSAGE));
  }
}

function toInfluxError(error: unknown): InfluxError {
  if (error instanceof InfluxError) return error;
  const { res } = error as { res?: { statusCode?: number } };
  return new InfluxError(errorMessage(error), res?.statusCode);
}

/** With its usual back-off the library refuses to try at all after one failure. We retry ourselves. */
const noBackoff = { getDelay: () => 0, next: () => noBackoff, reset: () => noBackoff };

/** Writes to InfluxDB 1.x, and to 2.x and 3 through their v1 API. One call at a time. */
export class InfluxClient {
  private readonly agent: HttpAgent;
  private readonly influx: InfluxDB;

  constructor(
    private readonly settings: InfluxSettings,
    private readonly clock: Clock,
  ) {
    const { url, token } = settings;
    const secure = url.protocol === 'https:';
    this.agent = secure ? new HttpsAgent() : new HttpAgent();
    this.influx = new InfluxDB({
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: Number(url.port || (secure ? 443 : 80)),
      path: url.pathname.replace(/\/+$/, ''),
      protocol: secure ? 'https' : 'http',
      database: settings.database,
      // A token goes in as the password; 2.x and 3 then take any user name.
      username: settings.username ?? 'heatwarden-token',
      password: token ?? settings.password ?? '',
      options: { agent: this.agent },
      pool: { maxRetries: 0, backoff: noBackoff, requestTimeout: DEADLINE_MS },
    });
  }

  async write(points: IPoint[]): Promise<void> {
    await this.call(() => this.influx.writePoints(points, { precision: 'ms' }));
  }

  /** Only 1.x can do this. On 2.x and 3 the bucket is made by their own tools. */
  async createDatabase(): Promise<void> {
    await this.call(() => this.influx.createDatabase(this.settings.database));
  }

  /** Ends any call in flight. */
  abort(): void {
    this.agent.destroy();
  }

  /** The library hangs when a response stalls after its headers, so the deadline is ours. */
  private async call(request: () => Promise<unknown>): Promise<void> {
    const { promise: deadline, cancel } = this.deadline();
    try {
      await Promise.race([request(), deadline]);
    } catch (error) {
      throw toInfluxError(error);
    } finally {
      cancel();
    }
  }

  private deadline(): { promise: Promise<never>; cancel: () => void } {
    let cancel = (): void => undefined;
    const promise = new Promise<never>((_, reject) => {
      cancel = this.clock.after(DEADLINE_MS, () => {
        this.abort();
        reject(new InfluxError('no answer in time'));
      });
    });
    return { promise, cancel };
  }
}
