// What `run` and `demo` share: their options, and a life that ends on a signal.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Logger } from 'pino';
import { errorMessage } from '../input/problems.js';
import type { RunningHost } from '../server/host.js';
import type { LogLevel } from '../service/log.js';

export interface ServeOptions {
  port: number;
  host: string;
  logLevel: LogLevel;
}

const LONGEST_STOP_MS = 20_000;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a number up to 65535.');
}

export function withServeOptions(command: Command): Command {
  const levels: LogLevel[] = ['debug', 'info', 'warn', 'error'];
  return command
    .option('--port <number>', 'the port to listen on; 0 takes a free one', parsePort, 8080)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .addOption(
      new Option('--log-level <level>', 'how much to log').choices(levels).default('info'),
    );
}

interface Served {
  host: RunningHost;
  log: Logger;
  /** Runs after the host has stopped. */
  cleanUp?: () => Promise<void>;
}

async function reload({ host, log }: Served): Promise<void> {
  try {
    await host.siteFile.reload();
    log.info('The site file was reloaded');
  } catch (error) {
    log.error(`The site file was not reloaded: ${errorMessage(error)}`);
  }
}

async function stop({ host, cleanUp }: Served): Promise<void> {
  await host.stop();
  await cleanUp?.();
  // Third-party nodes may have left timers behind.
  process.exit(0);
}

/**
 * SIGHUP reloads the site file, and SIGTERM or SIGINT stops the service. Call this before the start,
 * and what it gives after it: a SIGHUP or a SIGTERM that comes in between waits until then.
 */
export function catchSignals(): (served: Served) => void {
  let serve: (served: Served) => void;
  const started = new Promise<Served>((resolve) => (serve = resolve));
  let stopping = false;
  const stopOnce = (): void => {
    if (stopping) return;
    stopping = true;
    setTimeout(() => process.exit(1), LONGEST_STOP_MS).unref();
    void started.then(stop);
  };
  process.on('SIGHUP', () => void started.then(reload)).on('SIGTERM', stopOnce);
  // A log on a full disk, or a closed pipe, must not end the watch over the cables.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

  return (served) => {
    process.on('SIGINT', stopOnce);
    // Nor must a stray promise in someone's function node.
    process.on('unhandledRejection', (error) =>
      served.log.error(`Unhandled error: ${errorMessage(error)}`),
    );
    serve(served);
  };
}
