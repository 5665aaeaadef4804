import { pino, type Logger } from 'pino';

export const logLevels = ['debug', 'info', 'warn', 'error', 'silent'] as const;
export type LogLevel = (typeof logLevels)[number];

/** A logger that hands each entry's level and text to `write`. */
export function loggerTo(write: (level: string, message: string) => void, level: LogLevel): Logger {
  return pino(
    { level, base: null, timestamp: false, formatters: { level: (label) => ({ level: label }) } },
    {
      write(line) {
        const entry = JSON.parse(line) as { level: string; msg?: string };
        const { level: label, msg = '', ...details } = entry;
        const extra = Object.keys(details).length > 0 ? ` ${JSON.stringify(details)}` : '';
        write(label, msg + extra);
      },
    },
  );
}

/** Logs to standard error, one line an entry, whatever text a user or a device put in it. */
export function consoleLogger(level: LogLevel): Logger {
  return loggerTo((label, message) => {
    const line = message.replace(/\p{Cc}+/gu, ' ');
    console.error(`${new Date().toISOString()} ${label.padEnd(5)} ${line}`);
  }, level);
}
