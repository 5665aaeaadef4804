// Writes, each proved by reading it back.
import type { Device, Table } from '../devices/model.js';
import { blockOf } from '../devices/plan.js';
import type { BitReads } from './bit-reads.js';
import type { Channel, Timing } from './channel.js';
import { deviceAnswered, isException, wasSent, type Reply } from './exchange.js';

/**
 * `confirmed`: the device holds the value. `failed`: it does not, or nothing was sent.
 * `unknown`: the write went out and may or may not have taken effect.
 */
export type WriteResult =
  | { outcome: 'confirmed'; reason?: undefined; unanswered?: undefined }
  | { outcome: 'failed' | 'unknown'; reason: string; unanswered?: boolean };

export interface WatchdogSettings {
  timeoutMs: number;
  /** By point name: whether the output is to be on once polls have stopped. */
  safeStates: ReadonlyMap<string, boolean>;
}

export interface Target {
  device: Device;
  channel: Channel;
  timing: Timing;
  bitReads: BitReads;
}

/** Some modules show a new state only after their next internal scan. */
const SECOND_LOOK_AFTER_MS = 100;
const ACCEPTED_FOR_LATER = 5;

export const failed = (reason: string): WriteResult => ({ outcome: 'failed', reason });

/** Gives a reply that holds the one word. It goes first in line, next to the write it belongs to. */
async function readWord(target: Target, table: Table, address: number, waitMs = 0): Promise<Reply> {
  const { device, channel, timing, bitReads } = target;
  const block = blockOf([{ table, address, count: 1 }], device.limits);
  const paced = { ...timing, devicePauseMs: Math.max(timing.devicePauseMs, waitMs) };
  const reply = await bitReads.read({ ...block, unit: device.unit }, (request) =>
    channel.sendUrgent(request, paced, 'first'),
  );
  return reply.ok ? { ok: true, data: reply.data.subarray(2 * (address - block.address)) } : reply;
}

export async function writeWord(
  target: Target,
  table: Table,
  address: number,
  word: number,
): Promise<WriteResult> {
  const request = { unit: target.device.unit, table, address, count: 1, word };
  const reply = await target.channel.sendUrgent(request, target.timing);
  if (!reply.ok) {
    const refused = deviceAnswered(reply) && !isException(reply, ACCEPTED_FOR_LATER);
    const outcome = refused || !wasSent(reply) ? 'failed' : 'unknown';
    return { outcome, reason: reply.reason, ...(!deviceAnswered(reply) && { unanswered: true }) };
  }
  let held = NaN;
  for (const waitMs of [0, SECOND_LOOK_AFTER_MS]) {
    const check = await readWord(target, table, address, waitMs);
    if (!check.ok)
      return { outcome: 'unknown', reason: `it could not be read back: ${check.reason}` };
    held = check.data.readUInt16BE();
    if (held === word) return { outcome: 'confirmed' };
  }
  return failed(`the device acknowledged the write, but holds ${held} and not ${word}`);
}

/** The words to write, by address. The timeout comes last: it must not start with old states. */
function watchdogWords(device: Device, settings: WatchdogSettings): Map<number, number> | string {
  const { watchdog } = device;
  if (!watchdog) return `the device "${device.id}" has no watchdog`;
  const words = new Map<number, number>();
  for (const [name, isOn] of settings.safeStates) {
    const output = watchdog.outputs.get(name);
    if (!output) return `the watchdog of "${device.id}" does not cover "${name}"`;
    words.set(output.safeStateAddress, Number(isOn !== device.points.get(name)?.invert));
    if (output.enableAddress !== undefined) words.set(output.enableAddress, 1);
  }
  const steps = Math.ceil(settings.timeoutMs / watchdog.stepMs);
  if (steps >= 1 && steps <= watchdog.maxSteps) return words.set(watchdog.timeoutAddress, steps);
  const longestMs = watchdog.stepMs * watchdog.maxSteps;
  return `the watchdog's timeout must be between ${watchdog.stepMs} and ${longestMs} ms`;
}

export async function setUpWatchdog(
  target: Target,
  settings: WatchdogSettings,
): Promise<WriteResult> {
  const words = watchdogWords(target.device, settings);
  if (typeof words === 'string') return failed(words);
  for (const [address, word] of words) {
    // Settings live in flash memory, which wears with every write.
    const present = await readWord(target, 'holding', address);
    if (!present.ok) return failed(`register ${address}: ${present.reason}`);
    if (present.data.readUInt16BE() === word) continue;
    const result = await writeWord(target, 'holding', address, word);
    if (result.outcome !== 'confirmed') {
      return { outcome: result.outcome, reason: `register ${address}: ${result.reason}` };
    }
  }
  return { outcome: 'confirmed' };
}
