import { HOUR_MS } from '../time/durations.js';
import type { Descriptor } from './descriptor.js';
import { usualDeIcing, usualDesign, yearly } from './usual.js';

export const roofGutter: Descriptor = {
  ...usualDeIcing,
  label: 'Roof and gutter',
  icon: 'gutter',
  calledInSheets: {
    pattern:
      /gutter|downpipe|downspout|rinne|fallrohr|roof(drain|outlet)|dach(ab|ein)lauf|^roof(s|deicing|heating)?$|^dach(heizung)?$/,
    hint: /(?<!p)roof|dach/,
    vagueness: -1,
  },
  heats: 'gutter',
  deIcing: {
    window: { fromC: -10, toC: 2 },
    afterRunMs: HOUR_MS,
    goesBy: 'ambient',
    lagsAirMs: 0,
    warmerK: { byNight: 8, inSun: 28 },
    wetFactor: 2,
  },
  consequence: 0.45,
  inspection: {
    ...yearly,
    checklist: [
      'Gutters, outlets and downpipes are free of leaves',
      'The cable lies in its clips, and reaches below the frost in each downpipe',
      'The moisture sensor is clean, and the controller heats when it is wetted and cooled',
    ],
  },
  design: {
    ...usualDesign,
    rules: ['de-icing', 'gutter'],
    keys: ['gutterLength'],
    mayLieInSun: true,
  },
};
