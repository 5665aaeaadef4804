// The applications. Only this folder knows one by its name: all other code asks its descriptor.
import type { Descriptor } from './descriptor.js';
import { doorFrame } from './door-frame.js';
import { doorwayFloor } from './doorway-floor.js';
import { drainLine } from './drain-line.js';
import { frostHeave } from './frost-heave.js';
import { hotWater } from './hot-water.js';
import { pipeFrost } from './pipe-frost.js';
import { roofGutter } from './roof-gutter.js';
import { snowMelt } from './snow-melt.js';

export type { DeIcing, Descriptor, OwnKey, RuleGroup } from './descriptor.js';

export const descriptors = {
  'pipe-frost': pipeFrost,
  'frost-heave': frostHeave,
  'doorway-floor': doorwayFloor,
  'door-frame': doorFrame,
  'drain-line': drainLine,
  'hot-water': hotWater,
  'roof-gutter': roofGutter,
  'snow-melt': snowMelt,
};

export type Application = keyof typeof descriptors;

export const applications = Object.keys(descriptors) as [Application, ...Application[]];

export function applicationOf({ application }: { application: Application }): Descriptor {
  return descriptors[application];
}

export function applicationsThat(test: (descriptor: Descriptor) => boolean): Application[] {
  return applications.filter((name) => test(descriptors[name]));
}
