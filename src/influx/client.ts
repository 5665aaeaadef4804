import { Agent as HttpAgent, type ClientRequest, type IncomingMessage } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { InfluxDB, type IPoint, type ISingleHostConfig } from 'influx';
import { errorCode, errorMessage } from '../input/problems.js';
import type { InfluxSettings } from '../site/sections/storage.js';
import type { Clock } from '../time/clock.js';
import { InfluxError, writeError, type Answer } from './answers.js';

export const DEADLINE_MS = 20_000;
/** An error quotes each line that it could not parse, so it can be as long as the batch. */
const LONGEST_ANSWER = 2_000_000;

/** With its usual back-off the library refuses to try at all after one failure. We retry ourselves. */
const noBackoff = { getDelay: () => 0, next: () => noBackoff, reset: () => noBackoff };

/** Node hands each request to its agent through this method, which its typings leave out. */
interface Agent extends HttpAgent {
  addRequest(request: ClientRequest, options: unknown): void;
}

function login({ username, password, token }: InfluxSettings): Partial<ISingleHostConfig> {
  // 2.x and 3 take a token as the password, beside any user name.
  if (token !== undefined) return { username: username ?? 'heatwarden-token', password: token };
  // Only null keeps the library from sending root:root.
  return { username: username ?? (null as unknown as string), password: password ?? '' };
}

function readAnswer(response: IncomingMessage): Promise<Answer> {
  return new Promise((resolve, reject) => {
    let body = '';
    const finish = (): void => resolve({ status: response.statusCode ?? 0, body });
    response.on('data', (chunk: string) => {
      body += chunk;
      if (body.length > LONGEST_ANSWER) finish();
    });
    response.on('end', finish);
    response.on('close', () => reject(new InfluxError('the answer was cut off')));
  });
}

/**
 * Writes to InfluxDB 1.x, and to 2.x and 3 through their v1 API. One call at a time.
 * The library takes any 2xx for success, drops the reason of a 5xx, and hangs on an answer that
 * stalls. So it only sends, and we read the answer from the request that passes our agent.
 */
export class InfluxClient {
  private readonly agent: Agent;
  private readonly influx: InfluxDB;
  private onRequest: ((request: ClientRequest) => void) | undefined;

  constructor(
    private readonly settings: InfluxSettings,
    private readonly clock: Clock,
  ) {
    const { url, database } = settings;
    const secure = url.protocol === 'https:';
    this.agent = (secure ? new HttpsAgent() : new HttpAgent()) as Agent;
    const addRequest = this.agent.addRequest.bind(this.agent);
    this.agent.addRequest = (request, options) => {
      this.onRequest?.(request);
      addRequest(request, options);
    };
    this.influx = new InfluxDB({
      host: url.hostname,
      port: Number(url.port || (secure ? 443 : 80)),
      path: url.pathname.replace(/\/+$/, ''),
      protocol: secure ? 'https' : 'http',
      database,
      ...login(settings),
      options: { agent: this.agent },
      pool: { maxRetries: 0, backoff: noBackoff, requestTimeout: 2 * DEADLINE_MS },
    });
  }

  /** Throws an InfluxError unless all points were stored. */
  async write(points: IPoint[]): Promise<void> {
    const answer = await this.call(() => this.influx.writePoints(points, { precision: 'ms' }));
    const error = writeError({ ...answer, body: this.withoutSecret(answer.body) });
    if (error) throw error;
  }

  /** Only 1.x can do this, and only the next write tells whether it did. */
  async createDatabase(): Promise<void> {
    await this.call(() => this.influx.createDatabase(this.settings.database));
  }

  /** Ends any call in flight. */
  abort(): void {
    this.agent.destroy();
  }

  private async call(send: () => Promise<unknown>): Promise<Answer> {
    let cancelDeadline = (): void => undefined;
    try {
      return await new Promise<Answer>((resolve, reject) => {
        cancelDeadline = this.clock.after(DEADLINE_MS, () =>
          reject(new Error('no answer in time')),
        );
        this.onRequest = (request) => {
          request.on('error', reject);
          request.on('response', (response) => void readAnswer(response).then(resolve, reject));
        };
        send().catch(() => undefined);
      });
    } catch (error) {
      // A name with several addresses fails with a code and no message.
      throw new InfluxError(errorMessage(error) || (errorCode(error) ?? 'no connection'));
    } finally {
      cancelDeadline();
      this.abort();
    }
  }

  /** An error is shown to every viewer. A short password is left, as it would blot out plain words. */
  private withoutSecret(text: string): string {
    const secret = this.settings.token ?? this.settings.password ?? '';
    return secret.length < 6 ? text : text.replaceAll(secret, '***');
  }
}
