export interface Accessory {
  name: string;
  article?: string;
  description?: string;
  /** The length on one roll or in one pack. */
  packM?: number;
}

// prettier-ignore
export const accessories = {
  connectoA: { name: 'Connecto B-A', article: '088L0413', description: 'power connection' },
  connectoC: { name: 'Connecto B-C', article: '088L0414', description: 'splice' },
  connectoE: { name: 'Connecto B-E', article: '088L0415', description: 'end seal' },
  connectoS: { name: 'Connecto B-S', article: '088L0416', description: 'power connection and end seal' },
  connectoT: { name: 'Connecto B-T', article: '088L0417', description: 'tee and end seal' },
  connectoTE2: { name: 'Connecto B-TE2', article: '088L0418', description: 'power connection for two cables, two end seals' },
  connectoTE3: { name: 'Connecto B-TE3', article: '088L0419', description: 'power connection for three cables, three end seals' },
  connectoX: { name: 'Connecto B-X', article: '088L0420', description: 'cross for four cables, two end seals' },
  junctionBox: { name: 'Connection box', article: '19400167' },
  pipeFitting: { name: 'Pipe fitting', description: '¾ and 1 in, for the cable to enter the pipe' },
  aluminiumTape: { name: 'Aluminium tape', article: '088L0409', description: 'roll of 38 mm × 50 m', packM: 50 },
  fixingBand: { name: 'ECfast fixing band', description: 'pack of 25 m', packM: 25 },
  floorSensor: { name: 'Floor sensor', description: '10 m lead, in a conduit of 14 to 20 mm' },
  usConnection: { name: 'Connection kit with junction box', article: '1548-40PTJ' },
  usEndSeal: { name: 'End seal kit', article: 'SRHC-ES' },
  usGlassTape: { name: 'Fiberglass tape', article: '1528-01019', description: 'roll of 0.5 in × 108 ft', packM: 32.9 },
  usAluminumTape: { name: 'Aluminum tape', article: '1528-0A018', description: 'roll of 2.5 in × 108 ft', packM: 32.9 },
} as const satisfies Record<string, Accessory>;
