import type { PlantDescription } from '../description.js';
import type { Fault, FaultKind } from '../faults.js';
import type { ServeOptions, Traffic } from '../modbus/serve.js';
import type { Truth } from '../truth.js';

export interface ProcessOptions extends Omit<ServeOptions, 'clock'> {
  /** The plant's date at its start. Default: now. */
  startMs?: number;
}

/** What the child process can be asked. A change gives the wall-clock time when it took effect. */
export interface Commands {
  start(description: PlantDescription, options: ProcessOptions): Promise<Record<string, number>>;
  inject(circuitId: string, fault: Fault): number;
  repair(circuitId: string, kind?: FaultKind): number;
  callForHeat(circuitId: string): number;
  unplug(busOrDeviceId: string): Promise<number>;
  plugIn(busOrDeviceId: string): Promise<number>;
  truth(circuitId: string): Truth;
  traffic(): Traffic;
}

export interface Request {
  id: number;
  command: keyof Commands;
  args: unknown[];
}

export interface Reply {
  id: number;
  result?: unknown;
  error?: string;
}
