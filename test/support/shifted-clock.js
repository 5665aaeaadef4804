// Preloaded into a service. It shifts the wall clock by the milliseconds in a file, on SIGUSR2.
import { readFileSync } from 'node:fs';

const RealDate = Date;
const readShiftMs = () => Number(readFileSync(process.env.CLOCK_SHIFT_FILE, 'utf8'));
let shiftMs = readShiftMs();
process.on('SIGUSR2', () => (shiftMs = readShiftMs()));

const now = () => RealDate.now() + shiftMs;
globalThis.Date = new Proxy(RealDate, {
  construct: (target, args, newTarget) =>
    Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
  get: (target, key) => (key === 'now' ? now : target[key]),
});
