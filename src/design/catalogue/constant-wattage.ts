// From Danfoss's application manuals "Pipe Frost Protection" and "Cold Store Protection Systems".
import type { ConstantWattageCable, FixedLength } from './cable-type.js';

function soldAs(wattsByLength: Record<number, number>): FixedLength[] {
  return Object.entries(wattsByLength)
    .map(([length, powerW]) => ({ lengthM: Number(length), powerW }))
    .sort((a, b) => a.lengthM - b.lengthM);
}

const mains = { technology: 'constant-wattage', ratedVoltageV: 230 } as const;

export const constantWattageCables: readonly ConstantWattageCable[] = [
  {
    ...mains,
    name: 'ECflex 10T',
    ratedOutputWPerM: 10,
    applications: ['pipe-frost', 'frost-heave'],
    // prettier-ignore
    lengths: soldAs({
      10: 100, 20: 205, 30: 290, 40: 390, 50: 505, 60: 600,
      70: 695, 80: 795, 90: 920, 100: 990, 120: 1220, 140: 1410,
    }),
  },
  {
    ...mains,
    name: 'ECflex 18T',
    ratedOutputWPerM: 18,
    applications: ['pipe-frost', 'frost-heave', 'doorway-floor', 'door-frame'],
    // prettier-ignore
    lengths: soldAs({
      7.3: 130, 10: 180, 15: 270, 22: 395, 29: 535, 34: 615, 37: 680, 44: 820, 52: 935,
      59: 1075, 68: 1220, 74: 1340, 82: 1485, 90: 1625, 105: 1880, 118: 2135, 131: 2420, 155: 2775,
    }),
  },
  { ...mains, name: 'ECbasic 10S', ratedOutputWPerM: 10, applications: ['pipe-frost'] },
  {
    ...mains,
    name: 'ECbasic 20S',
    aliases: ['ECbasic 20', 'DEVIbasic 20S', 'ECbasic 20S 230V'],
    ratedOutputWPerM: 20,
    applications: ['pipe-frost', 'frost-heave', 'doorway-floor', 'door-frame'],
    minLengthM: 9,
    maxLengthM: 228,
  },
  {
    ...mains,
    name: 'ECbasic 20S 400V',
    aliases: ['EFSIC 20'],
    ratedVoltageV: 400,
    ratedOutputWPerM: 20,
    applications: ['pipe-frost', 'frost-heave', 'doorway-floor'],
  },
  {
    ...mains,
    name: 'ECsnow 30T',
    aliases: ['ECsnow 30T 230V'],
    ratedOutputWPerM: 30,
    applications: ['doorway-floor', 'snow-melt'],
    uvStable: true,
  },
  {
    ...mains,
    name: 'ECsnow 30T 400V',
    ratedVoltageV: 400,
    ratedOutputWPerM: 30,
    applications: ['doorway-floor', 'snow-melt'],
    uvStable: true,
  },
  {
    ...mains,
    name: 'ECaqua 9T',
    ratedOutputWPerM: 9,
    applications: ['pipe-frost'],
    inPipe: true,
    drinkingWater: true,
  },
];
