// The entry point of the process that `forkPlant` starts. It ends when its parent lets go or dies.
import { servePlant, type PlantServers } from '../modbus/serve.js';
import { Plant } from '../plant.js';
import type { Commands, Reply, Request } from './messages.js';

let running: { plant: Plant; servers: PlantServers } | undefined;

function started(): NonNullable<typeof running> {
  if (!running) throw new Error('The plant has not been started');
  return running;
}

function change(action: (plant: Plant) => void): number {
  action(started().plant);
  return Date.now();
}

async function changePlug(action: (plant: Plant) => void): Promise<number> {
  const timeMs = change(action);
  await started().servers.followPlugs();
  return timeMs;
}

const commands: Commands = {
  async start(description, { startMs = Date.now(), ...options }) {
    const plant = new Plant(description, startMs);
    running = { plant, servers: await servePlant(plant, options) };
    return running.servers.ports;
  },
  inject: (id, fault) => change((plant) => plant.inject(id, fault)),
  repair: (id, kind) => change((plant) => plant.repair(id, kind)),
  callForHeat: (id) => change((plant) => plant.callForHeat(id)),
  unplug: (id) => changePlug((plant) => plant.unplug(id)),
  plugIn: (id) => changePlug((plant) => plant.plugIn(id)),
  truth: (id) => started().plant.truth(id),
  traffic: () => started().servers.traffic(),
};

async function obey({ id, command, args }: Request): Promise<Reply> {
  try {
    return { id, result: await (commands[command] as (...all: unknown[]) => unknown)(...args) };
  } catch (error) {
    return { id, error: error instanceof Error ? error.message : String(error) };
  }
}

process.on('message', (request: Request) => {
  void obey(request).then((reply) => process.connected && process.send?.(reply));
});
process.on('disconnect', () => process.exit());
