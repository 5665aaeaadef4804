// Kept apart from the design catalogue on purpose: a slip in either then shows as a disagreement.

export interface ConstantWattageType {
  kind: 'constant-wattage';
  /** The sold lengths in metres, each with its output in watts at 230 V. */
  sold: readonly (readonly [lengthM: number, powerW: number])[];
}

export interface SelfLimitingType {
  kind: 'self-limiting';
  outputWPerM: number;
  ratedAtC: number;
}

function selfLimiting(outputWPerM: number, ratedAtC: number): SelfLimitingType {
  return { kind: 'self-limiting', outputWPerM, ratedAtC };
}

export const cableTypes = {
  'ECflex 10T': {
    kind: 'constant-wattage',
    // prettier-ignore
    sold: [
      [10, 100], [20, 205], [30, 290], [40, 390], [50, 505], [60, 600],
      [70, 695], [80, 795], [90, 920], [100, 990], [120, 1220], [140, 1410],
    ],
  },
  'ECflex 18T': {
    kind: 'constant-wattage',
    // prettier-ignore
    sold: [
      [7.3, 130], [10, 180], [15, 270], [22, 395], [29, 535], [34, 615],
      [37, 680], [44, 820], [52, 935], [59, 1075], [68, 1220], [74, 1340],
      [82, 1485], [90, 1625], [105, 1880], [118, 2135], [131, 2420], [155, 2775],
    ],
  },
  'ECsnow 30T': {
    kind: 'constant-wattage',
    sold: [
      [63, 1890],
      [140, 4200],
    ],
  },
  'Raychem EM2-XR': selfLimiting(90, 0),
  'ECpipeguard 10': selfLimiting(10, 10),
  'ECpipeguard 25': selfLimiting(25, 10),
  'ECpipeguard 33': selfLimiting(33, 10),
  'ECiceguard 18': selfLimiting(18, 0),
  'EChotwatt 45': selfLimiting(7, 45),
  'EChotwatt 55': selfLimiting(9, 55),
  'EChotwatt 70': selfLimiting(12, 70),
} as const satisfies Record<string, ConstantWattageType | SelfLimitingType>;

export type CableType = keyof typeof cableTypes;

/** The label's output of one cable at 230 V. */
export function ratedPowerW(type: CableType, lengthM: number): number {
  const data: ConstantWattageType | SelfLimitingType = cableTypes[type];
  if (data.kind === 'self-limiting') return data.outputWPerM * lengthM;
  const product = data.sold.find(([soldM]) => soldM === lengthM);
  if (product) return product[1];
  const lengths = data.sold.map(([soldM]) => soldM).join(', ');
  throw new RangeError(`${type} is not sold in ${lengthM} m: use ${lengths}`);
}
