import { splitQuantity } from '../../units/quantity.js';
import { convert } from '../../units/units.js';
import { finder, type Named } from './names.js';

export interface PipeSize {
  dn: number;
  /** The nominal size in inches. */
  nps: number;
  outerDiameterMm: number;
}

// prettier-ignore
const rows: readonly (readonly [number, number, number])[] = [
  [15, 0.5, 21], [20, 0.75, 27], [25, 1, 34], [32, 1.25, 42], [40, 1.5, 48], [50, 2, 60],
  [65, 2.5, 73], [80, 3, 89], [90, 3.5, 102], [100, 4, 114], [115, 4.5, 127], [125, 5, 141],
  [150, 6, 168], [200, 8, 219], [250, 10, 273], [300, 12, 324], [350, 14, 356], [400, 16, 406],
  [450, 18, 457], [500, 20, 508], [600, 24, 610],
];

export const pipeSizes: readonly PipeSize[] = rows.map(([dn, nps, outerDiameterMm]) => ({
  dn,
  nps,
  outerDiameterMm,
}));

const INCH_MARKS = /nps|ips|inch(es)?|in|''|["”″]/gi;

/** Reads "DN40", 40, "NPS 1 1/2", "1½ in" or "6 IPS". */
export function findPipeSize(written: string): PipeSize | undefined {
  const dn = /^\s*(?:dn)?[\s-]*(\d+)\s*$/i.exec(written)?.[1];
  if (dn !== undefined) return pipeSizes.find((size) => size.dn === Number(dn));
  const digits = written.replace(INCH_MARKS, '').trim();
  const inches = splitQuantity(digits);
  if (digits === written.trim() || !inches.ok || inches.value.unitText !== '') return undefined;
  return pipeSizes.find((size) => size.nps === inches.value.amount);
}

/** Assumed, for a pipe that is known only by its outer diameter. */
export const BORE_SHARE = 0.85;

export interface InsulationMaterial extends Named {
  conductivityWPerMK: number;
}

export const STANDARD_CONDUCTIVITY_W_PER_MK = 0.04;

function byKFactor(name: string, kFactor: number, aliases?: string[]): InsulationMaterial {
  return { name, aliases, conductivityWPerMK: convert(kFactor, 'BTU/(h·ft·°F)', 'W/(m·K)') };
}

export const insulationMaterials: readonly InsulationMaterial[] = [
  { name: 'mineral wool', conductivityWPerMK: STANDARD_CONDUCTIVITY_W_PER_MK },
  { name: 'glass wool', conductivityWPerMK: STANDARD_CONDUCTIVITY_W_PER_MK },
  {
    name: 'polystyrene',
    aliases: ['styropor', 'EPS'],
    conductivityWPerMK: STANDARD_CONDUCTIVITY_W_PER_MK,
  },
  byKFactor('glass fiber', 0.021, ['glass fibre', 'fiberglass', 'fibreglass']),
  byKFactor('calcium silicate', 0.031),
  byKFactor('foamed urethane', 0.014),
  byKFactor('foamed rubber', 0.025),
  byKFactor('mineral fiber', 0.027, ['mineral fibre']),
  byKFactor('foamed glass', 0.031),
  byKFactor('perlite', 0.04, ['expanded silicate']),
];

export const findInsulationMaterial = finder(insulationMaterials);
