import { HOUR_MS } from '../time/durations.js';
import type { Descriptor } from './descriptor.js';
import { usualDeIcing, usualDesign, yearly } from './usual.js';

export const snowMelt: Descriptor = {
  ...usualDeIcing,
  label: 'Ramp or pavement',
  icon: 'ramp',
  calledInSheets: {
    pattern:
      /snowmelt|driveway|pavement|sidewalk|walkway|freiflach|schneeschmelz|zufahrt|ramp(en)?(heat|heiz|deic)|^(garage|carpark|tiefgaragen)?ramp(s|en?)?$/,
    hint: /ramp|einfahrt|snow|schnee/,
    vagueness: -2,
  },
  heats: 'pavement',
  deIcing: {
    window: { fromC: -15, toC: 3 },
    afterRunMs: HOUR_MS,
    goesBy: 'temperature',
    lagsAirMs: 6 * HOUR_MS,
    // Hours of heat warm the slab around the cable, and its output sags.
    warmerK: { byNight: 20, inSun: 25 },
    wetFactor: 1,
  },
  consequence: 0.55,
  inspection: {
    ...yearly,
    checklist: [
      'No cracks, potholes or new drill holes over the cable',
      'The drain at its foot is clear, and heated',
      'The sensor lies flush and clean, and the controller heats when it is wetted and cooled',
    ],
  },
  design: { ...usualDesign, rules: ['de-icing', 'pavement'], keys: ['area'] },
};
