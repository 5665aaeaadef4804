import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';

/** Asks `probe` until it gives something truthy. For waiting on another process, not for timing. */
export async function waitFor(what, probe, timeoutMs = 60_000) {
  const deadline = performance.now() + timeoutMs;
  while (performance.now() < deadline) {
    const result = await probe();
    if (result) return result;
    await pause(25);
  }
  throw new Error(`Gave up waiting for ${what}`);
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1');
    socket.on('error', () => resolve(false));
    socket.on('connect', () => {
      socket.destroy();
      resolve(true);
    });
  });
}

/** Starts a child process and collects what it prints. The caller must `stop` it. */
export function startProcess(command, args, options = {}) {
  const child = spawn(command, args, options);
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  child.stderr.on('data', (chunk) => (output += chunk));
  const exited = once(child, 'close');
  const running = () => child.exitCode === null && child.signalCode === null;

  function waitWhileRunning(what, probe) {
    return waitFor(what, async () => {
      const result = await probe();
      if (!result && !running()) throw new Error('The process ended');
      return result;
    }).catch((error) => {
      child.kill('SIGKILL');
      throw new Error(`${error.message} (${command}, waiting for ${what}):\n${output}`);
    });
  }

  return {
    child,
    exited,
    output: () => output,
    waitForPort: (port) => waitWhileRunning(`port ${port}`, () => accepts(port)),
    waitForOutput: (pattern) => waitWhileRunning(String(pattern), () => pattern.exec(output)),
    async stop(signal = 'SIGTERM') {
      if (running()) child.kill(signal);
      await exited;
    },
  };
}
