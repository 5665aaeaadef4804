import type { Descriptor } from './descriptor.js';
import { pipeChecklist, usual, usualDesign, usualPipeMethod, yearly } from './usual.js';

export const pipeFrost: Descriptor = {
  ...usual,
  label: 'Pipe frost protection',
  icon: 'pipe',
  calledInSheets: {
    pattern:
      /pipe|rohr|sprinkler|fire(main|line|water)|wetriser|hydrant|(cold|waste|drinking|potable|mains|chilled|foul)water|water(main|line|supply)|sewage|drainage|^waste$|soilstack|(losch|ab|trink|kalt|schmutz|kuhl)wasser|wasserleitung/,
    hint: /frost|freeze(?!r)|winteri[sz]/,
    vagueness: 5,
  },
  heats: 'water-pipe',
  canBurst: true,
  restsInSummer: true,
  tooColdUnderSetpointK: 3,
  consequence: 0.6,
  inspection: {
    ...yearly,
    checklist: [...pipeChecklist, 'Valves, and any new pipe work, are traced'],
  },
  design: {
    ...usualDesign,
    rules: ['pipe', 'water-pipe', 'setpoint'],
    keys: ['pipe'],
    pipe: { ...usualPipeMethod, spiral: 'allowed', hasUsTables: true },
  },
};
