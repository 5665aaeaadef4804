import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { findPeer } from './peers.js';
import { freePort } from './processes.js';
import { startPtyPair } from './pty.js';

const script = fileURLToPath(new URL('pymodbus_server.py', import.meta.url));
const READ_FUNCTIONS = [1, 2, 3, 4];

/** For `describe.skipIf(!pymodbus)`. */
export const pymodbus = findPeer('pymodbus');

/** The two registers of a float32, in the order ABCD or CDAB. */
export function floatWords(value, order = 'ABCD') {
  const bytes = Buffer.alloc(4);
  bytes.writeFloatBE(value);
  const words = [bytes.readUInt16BE(0), bytes.readUInt16BE(2)];
  return order === 'CDAB' ? words.reverse() : words;
}

/**
 * Starts a real pymodbus server; the caller must `close` it. Tables are `input`, `holding`, `coil`
 * and `discrete`, with zero-based addresses. An address that was never set reads as 0, or, with
 * `sparse`, is refused. `transport` is `tcp`, `rtuOverTcp` or `serial`. Other units stay silent.
 */
export async function startPymodbus({ units = [1], transport = 'tcp', sparse = false } = {}) {
  const pty = transport === 'serial' ? await startPtyPair() : undefined;
  const port = pty ? undefined : await freePort();
  const options = JSON.stringify({ units, transport, sparse, port, path: pty?.farPath });
  const child = spawn(pymodbus, [script, options]);
  const exited = once(child, 'close');
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  child.stdin.on('error', (error) => (errors += error.message));
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  async function command(...words) {
    child.stdin.write(`${JSON.stringify(words)}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(`pymodbus ended:\n${errors}`);
    return JSON.parse(value);
  }

  const server = {
    port,
    pty,
    /** What a bus in a site file gives for `tcp`, `rtuOverTcp` or `serial`. */
    endpoint: pty?.path ?? `127.0.0.1:${port}`,
    /** Sets one or more words or bits, not through Modbus. Negative numbers are taken as int16. */
    set(unit, table, address, values) {
      const words = [values].flat().map((value) => Number(value) & 0xffff);
      return command('set', unit, table, address, words);
    },
    setFloat: (unit, table, address, value, order = 'ABCD') =>
      server.set(unit, table, address, floatWords(value, order)),
    /** A list of `count` words; bits are 0 or 1. */
    get: (unit, table, address, count = 1) => command('get', unit, table, address, count),
    /** Makes one unit stop answering, or answer again. */
    silence: (unit, silent = true) => command('silence', unit, silent),
    /** Every request so far: `{ unit, functionCode, address, count, value }`. */
    requests: () => command('requests'),
    /** The distinct function codes received so far, in rising order. */
    async functionCodes() {
      const codes = (await server.requests()).map((request) => request.functionCode);
      return [...new Set(codes)].sort((a, b) => a - b);
    },
    /** Every request so far that was not a read. */
    async writes() {
      const requests = await server.requests();
      return requests.filter((request) => !READ_FUNCTIONS.includes(request.functionCode));
    },
    /** Drops all connections and stops listening. Values and the list of requests are kept. */
    stop: () => command('stop'),
    /** Listens again, at the same endpoint. */
    start: () => command('start'),
    async close() {
      child.kill('SIGKILL');
      await exited;
      await pty?.unplug();
    },
  };
  await server.start();
  return server;
}
