import type { Descriptor } from './descriptor.js';
import { usual, usualDesign, yearly } from './usual.js';

export const doorFrame: Descriptor = {
  ...usual,
  label: 'Door frame',
  icon: 'door',
  calledInSheets: {
    pattern: /frame|rahmen|zarge|doorseal|turdichtung/,
    hint: /(?<!out|in)door|(?<!era|arma|na)tur|(kuhl|kuhlraum|roll)tor/,
    vagueness: 0,
  },
  heats: 'frame',
  switchedBy: 'nothing',
  consequence: 0.1,
  inspection: {
    ...yearly,
    checklist: ['No ice on the seal or the frame', 'The door does not pinch the cable'],
  },
  design: { ...usualDesign, rules: ['frame'], keys: ['spacing', 'frame'] },
};
