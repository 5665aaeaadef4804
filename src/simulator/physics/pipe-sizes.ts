/** Outer diameter and wall thickness of ordinary steel tube, in millimetres. */
export const pipeSizes = {
  DN15: { outerMm: 21.3, wallMm: 2.6 },
  DN20: { outerMm: 26.9, wallMm: 2.6 },
  DN25: { outerMm: 33.7, wallMm: 3.2 },
  DN32: { outerMm: 42.4, wallMm: 3.2 },
  DN40: { outerMm: 48.3, wallMm: 3.2 },
  DN50: { outerMm: 60.3, wallMm: 3.6 },
  DN65: { outerMm: 76.1, wallMm: 3.6 },
  DN80: { outerMm: 88.9, wallMm: 4 },
  DN100: { outerMm: 114.3, wallMm: 4.5 },
} as const;

export type PipeSize = keyof typeof pipeSizes;
