// What a circuit keeps when a new site file gives it a new plan.
import type { Kept, Loop } from './loop.js';

/** What keeps a circuit off until a person, or the time that they set, ends it. */
export function holdsIn({ trip, lockOut, override }: Kept): Kept | undefined {
  const holds = {
    ...(trip && { trip }),
    ...(lockOut && { lockOut }),
    ...(override?.on === false && { override }),
  };
  return Object.keys(holds).length > 0 ? holds : undefined;
}

/** Orders always go on. Timers and runs do so as long as they are about the same wires. */
export function takeOver(loop: Loop, earlier: Loop): void {
  const { plan } = loop;
  const { kept, overrideEndsAtMs, flowCommand } = earlier;
  if (plan.wiring !== earlier.plan.wiring) {
    Object.assign(loop, { kept, overrideEndsAtMs, flowCommand });
    return;
  }
  Object.assign(loop, earlier, { plan, isNew: true });
  if (!plan.selfTest) loop.test = undefined;
  if (!plan.disinfection) loop.disinfection = undefined;
  if (plan.softStartMs === 0) loop.softStart = undefined;
}
