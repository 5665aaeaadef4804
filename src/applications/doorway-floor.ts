import type { Descriptor } from './descriptor.js';
import { usual, usualDesign, yearly } from './usual.js';

export const doorwayFloor: Descriptor = {
  ...usual,
  label: 'Doorway floor',
  icon: 'snow',
  calledInSheets: {
    pattern: /doorway(floor)?|threshold|schwelle|turbereich|(?<!out|in)doorfloor|turboden/,
    vagueness: 1,
  },
  heats: 'floor',
  tooHotC: 35,
  consequence: 0.2,
  inspection: {
    ...yearly,
    checklist: ['No ice on the threshold', 'No damage over the cable or at the joint'],
  },
  design: {
    ...usualDesign,
    rules: ['doorway', 'setpoint'],
    keys: ['area', 'spacing', 'doorway'],
    technology: { only: 'constant-wattage', otherIs: 'error' },
    leastSetpointC: 5,
  },
};
