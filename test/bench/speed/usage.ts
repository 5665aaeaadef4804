// What a process uses, as the kernel counts it: all threads, user and system time.
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';

const MS_PER_TICK = 10;

function cpuMs(pid) {
  const [userTicks, systemTicks] = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .split(') ')[1]
    .split(' ')
    .slice(11, 13);
  return (Number(userTicks) + Number(systemTicks)) * MS_PER_TICK;
}

function memoryMb(pid, field) {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return Number(new RegExp(`${field}:\\s+(\\d+) kB`).exec(status)[1]) / 1024;
}

/** The share of one core in percent, the resident memory at each second, and its peak since launch. */
export async function watchUsage(pid, seconds) {
  const [startMs, startCpuMs] = [performance.now(), cpuMs(pid)];
  const residentMb = [];
  for (let second = 1; second <= seconds; second++) {
    await pause(Math.max(0, startMs + 1000 * second - performance.now()));
    residentMb.push(memoryMb(pid, 'VmRSS'));
  }
  const cpuPercent = (100 * (cpuMs(pid) - startCpuMs)) / (performance.now() - startMs);
  return { cpuPercent, residentMb, peakMb: memoryMb(pid, 'VmHWM') };
}

/** By nearest rank. */
export function percentile(values, percent) {
  return values.toSorted((a, b) => a - b)[Math.ceil((percent / 100) * values.length) - 1];
}
