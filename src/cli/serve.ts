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

/** SIGHUP reloads the site file. SIGINT and SIGTERM stop the service, then run `cleanUp`. */
export function serveUntilSignal(
  host: RunningHost,
  log: Logger,
  cleanUp?: () => Promise<void>,
): void {
  process.on('SIGHUP', () => {
    host.siteFile.reload().then(
      () => log.info('The site file was reloaded'),
      (error: unknown) => log.error(`The site file was not reloaded: ${errorMessage(error)}`),
    );
  });

  // A stray promise in someone's function node must not end the watch over the cables.
  process.on('unhandledRejection', (error) => log.error(`Unhandled error: ${errorMessage(error)}`));

  let stopping = false;
  const stop = async (): Promise<void> => {
    if (stopping) return;
    stopping = true;
    setTimeout(() => process.exit(1), LONGEST_STOP_MS);
    await host.stop();
    await cleanUp?.();
    // Third-party nodes may have left timers behind.
    process.exit(0);
  };
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void stop());
}
