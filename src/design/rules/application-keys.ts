import type { Application, CircuitDesign } from '../model.js';
import { listed, type CircuitRule } from './review.js';

type Use = readonly [key: string, read: (design: CircuitDesign) => unknown, by: Application[]];

const uses: readonly Use[] = [
  ['pipe', ({ pipe }) => pipe[0], ['pipe-frost', 'hot-water', 'drain-line']],
  ['use', ({ use }) => use, ['hot-water']],
  ['disinfectionTemperature', (design) => design.disinfectionTemperatureC, ['hot-water']],
  ['tapDistance', ({ tapDistanceM }) => tapDistanceM, ['hot-water']],
  ['area', ({ areaM2 }) => areaM2, ['doorway-floor']],
  ['spacing', ({ spacingM }) => spacingM, ['frost-heave', 'doorway-floor', 'door-frame']],
  ['doorway', ({ doorway }) => doorway, ['doorway-floor']],
  ['frame', ({ frame }) => frame, ['door-frame']],
];

/** Whoever wrote such a key believes that it is being checked. */
export const applicationKeys: CircuitRule = (design, review) => {
  for (const [key, read, by] of uses) {
    if (by.includes(design.application) || read(design) === undefined) continue;
    const toZone = key === 'area' && design.application === 'frost-heave';
    const advice = toZone ? 'move it to the zone' : 'remove it, or correct the application';
    review.warning('application-keys', `"${key}" is for ${listed(by)} circuits only: ${advice}.`);
  }
};
