import type { Descriptor } from './descriptor.js';
import { pipeChecklist, usual, usualDesign, usualPipeMethod } from './usual.js';

export const hotWater: Descriptor = {
  ...usual,
  label: 'Hot water',
  icon: 'drop',
  calledInSheets: {
    pattern: /(hotwater|dhw|hws|warmwasser)(pipe|rohr)?|temperaturhalt|temperaturemaint/,
    hint: /^(tww|pwh|ww)$|zirkulation/,
    vagueness: 3,
  },
  heats: 'water-pipe',
  holdsHotWater: true,
  clearlyUnderK: 5,
  tooHotC: 80,
  consequence: 0.4,
  inspection: {
    everyMonths: 6,
    beforeSeason: false,
    checklist: [...pipeChecklist, 'The farthest tap runs hot', 'Scald protection works'],
  },
  design: {
    ...usualDesign,
    rules: ['pipe', 'hot-water'],
    keys: ['pipe', 'use', 'disinfectionTemperature', 'tapDistance'],
    technology: { only: 'self-limiting', otherIs: 'error' },
    unofferedCable: 'error',
    pipe: {
      ...usualPipeMethod,
      safetyFactor: 1.1,
      // The manual "Domestic Hot Water" itself pairs a 12 W/m cable with a loss of 12.1 W/m.
      tolerance: 1.01,
      connectionM: 0.3,
      spiral: 'forbidden',
      tooFewLines: 'warning',
    },
  },
};
