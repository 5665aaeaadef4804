import { applicationOf, applicationsThat, type OwnKey } from '../../applications/index.js';
import type { CircuitDesign } from '../model.js';
import { listed, type CircuitRule } from './review.js';

const readers: readonly (readonly [OwnKey, (design: CircuitDesign) => unknown])[] = [
  ['pipe', ({ pipe }) => pipe[0]],
  ['use', ({ use }) => use],
  ['disinfectionTemperature', (design) => design.disinfectionTemperatureC],
  ['tapDistance', ({ tapDistanceM }) => tapDistanceM],
  ['area', ({ areaM2 }) => areaM2],
  ['spacing', ({ spacingM }) => spacingM],
  ['doorway', ({ doorway }) => doorway],
  ['frame', ({ frame }) => frame],
  ['gutterLength', ({ gutterLengthM }) => gutterLengthM],
];

/** Whoever wrote such a key believes that it is being checked. */
export const applicationKeys: CircuitRule = (design, review) => {
  const { keys, needsZone } = applicationOf(design).design;
  for (const [key, read] of readers) {
    if (keys.includes(key) || read(design) === undefined) continue;
    const by = applicationsThat((other) => other.design.keys.includes(key));
    const toZone = key === 'area' && needsZone;
    const advice = toZone ? 'move it to the zone' : 'remove it, or correct the application';
    review.warning('application-keys', `"${key}" is for ${listed(by)} circuits only: ${advice}.`);
  }
};
