import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { PlantDescription } from '../description.js';
import type { Commands, ProcessOptions, Reply, Request } from './messages.js';

type Result<Name extends keyof Commands> = Promise<Awaited<ReturnType<Commands[Name]>>>;
type Remote<Name extends keyof Commands> = (...args: Parameters<Commands[Name]>) => Result<Name>;

export type PlantProcess = { [Name in Exclude<keyof Commands, 'start'>]: Remote<Name> } & {
  ports: Record<string, number>;
  pid: number | undefined;
  stop(): Promise<void>;
};

function startChild(): ChildProcess {
  // Tests and benchmarks run this file as TypeScript, without a build.
  const fromSource = import.meta.url.endsWith('.ts');
  const entry = fileURLToPath(new URL(fromSource ? 'child.ts' : 'child.js', import.meta.url));
  return fork(entry, {
    execArgv: fromSource ? ['--import', 'tsx'] : [],
    serialization: 'advanced',
  });
}

/** Gives a maker of functions that each run one command in the child. */
function connect(child: ChildProcess): <Name extends keyof Commands>(name: Name) => Remote<Name> {
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;

  function settle(reply: Reply): void {
    waiting.get(reply.id)?.(reply);
    waiting.delete(reply.id);
  }

  function abandonAll(): void {
    for (const id of waiting.keys()) settle({ id, error: "The plant's process has ended" });
  }

  child.on('message', settle).on('exit', abandonAll).on('error', abandonAll);
  return <Name extends keyof Commands>(command: Name): Remote<Name> =>
    (...args) =>
      new Promise<unknown>((resolve, reject) => {
        const request: Request = { id: ++lastId, command, args };
        waiting.set(request.id, ({ result, error }) => {
          if (error === undefined) resolve(result);
          else reject(new Error(error));
        });
        child.send(request);
      }) as Result<Name>;
}

/** Serves a plant from a process of its own, so that its work is not counted as the caller's. */
export async function forkPlant(
  description: PlantDescription,
  options: ProcessOptions = {},
): Promise<PlantProcess> {
  const child = startChild();
  const ended = new Promise((resolve) => child.once('exit', resolve).once('error', resolve));
  const remote = connect(child);

  async function stop(): Promise<void> {
    child.kill();
    await ended;
  }

  try {
    return {
      ports: await remote('start')(description, options),
      pid: child.pid,
      inject: remote('inject'),
      repair: remote('repair'),
      callForHeat: remote('callForHeat'),
      unplug: remote('unplug'),
      plugIn: remote('plugIn'),
      truth: remote('truth'),
      traffic: remote('traffic'),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
