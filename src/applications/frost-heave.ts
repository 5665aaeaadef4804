import type { Descriptor } from './descriptor.js';
import { usual, usualDesign, yearly } from './usual.js';

export const frostHeave: Descriptor = {
  ...usual,
  label: 'Cold-store floor',
  icon: 'floor',
  calledInSheets: {
    pattern:
      /heave|unterfrier|(coldstore|coldroom|freezer|kuhlraum|kuhlhaus|tiefkuhl)(sub|under)?(floor|slab|boden)/,
    hint: /floor|boden/,
    vagueness: 4,
  },
  heats: 'floor',
  canHeave: true,
  mayStandStill: true,
  tooColdUnderSetpointK: 3,
  tooHotC: 35,
  consequence: 0.5,
  inspection: {
    ...yearly,
    checklist: ['The floor has not cracked or lifted', 'Main and reserve each heat when called'],
  },
  design: {
    ...usualDesign,
    rules: ['cold-store-floor', 'setpoint'],
    keys: ['spacing'],
    technology: { only: 'constant-wattage', otherIs: 'error' },
    mayRunAtHalfVoltage: true,
    needsZone: true,
  },
};
