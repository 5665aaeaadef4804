// From Danfoss's "Pipe Frost Protection", "Frostschutz von Rohrleitungen" and "Domestic Hot Water".
import type { LengthLimit, SelfLimitingCable } from './cable-type.js';

/** Assumed: no output curve is published in these manuals. Frost grades lose 1.3 to 2 % a kelvin. */
export const ASSUMED_SLOPE_PER_K = 0.015;
export const ASSUMED_HOT_WATER_SLOPE_PER_K = 0.02;

function limits(breakersA: number[], lengthsByStartC: Record<number, number[]>): LengthLimit[] {
  return Object.entries(lengthsByStartC).flatMap(([startC, lengths]) =>
    breakersA.map((breakerA, column) => ({
      startC: Number(startC),
      breakerA,
      lengthM: lengths[column] ?? 0,
    })),
  );
}

type Rating = Omit<SelfLimitingCable, 'name' | 'voltageExponent'>;

function rated(outputWPerM: number, temperatureC: number): Rating {
  return {
    technology: 'self-limiting',
    ratedVoltageV: 230,
    ratedOutputWPerM: outputWPerM,
    ratedAtC: temperatureC,
    curve: [{ temperatureC, outputWPerM }],
    slopePerK: ASSUMED_SLOPE_PER_K,
    kits: 'connecto',
    assumed: ['slope', 'voltageExponent'],
  };
}

function hotwatt(gradeC: number, outputWPerM: number, lengths: LengthLimit[]): SelfLimitingCable {
  return {
    ...rated(outputWPerM, gradeC),
    name: `EChotwatt ${gradeC}`,
    aliases: [`SLHW-${gradeC}`, `EHotwatt ${gradeC}`],
    applications: ['hot-water'],
    slopePerK: ASSUMED_HOT_WATER_SLOPE_PER_K,
    voltageExponent: 1,
    maxTemperatureC: 80,
    maxExposureC: 100,
    minStartC: -40,
    lengthLimits: lengths,
  };
}

// The frost grades' voltage exponents are assumed to be those of the US cable nearest in output.
export const selfLimitingCables: readonly SelfLimitingCable[] = [
  {
    ...rated(10, 10),
    name: 'ECpipeguard 10',
    aliases: ['SLPG-10'],
    applications: ['pipe-frost'],
    voltageExponent: 2,
    maxTemperatureC: 65,
    lengthLimits: limits([10, 16, 25, 32], {
      [-20]: [97, 156, 226, 226],
      [-10]: [110, 176, 226, 226],
      0: [119, 191, 226, 226],
      10: [119, 191, 226, 226],
    }),
  },
  {
    ...rated(25, 10),
    name: 'ECpipeguard 25',
    aliases: ['SLPG-25'],
    applications: ['pipe-frost', 'drain-line'],
    voltageExponent: 0.7,
    maxTemperatureC: 65,
    lengthLimits: limits([10, 16, 25, 32], {
      [-20]: [46, 74, 116, 146],
      [-10]: [52, 84, 131, 146],
      0: [58, 93, 146, 146],
      10: [58, 93, 146, 146],
    }),
  },
  {
    ...rated(33, 10),
    name: 'ECpipeguard 33',
    aliases: ['SLPG-33'],
    applications: ['pipe-frost', 'drain-line'],
    voltageExponent: 0.5,
    maxTemperatureC: 80,
    lengthLimits: limits([10, 16, 25, 32], {
      [-20]: [28, 45, 71, 91],
      [-10]: [32, 51, 81, 103],
      0: [36, 58, 91, 117],
      10: [42, 67, 105, 120],
    }),
  },
  {
    // Published as rated at both 0 °C and 10 °C. The weaker reading is the safe one.
    ...rated(18, 0),
    name: 'ECiceguard 18',
    aliases: ['SLIG-18', 'ECpipeguard 18'],
    applications: ['pipe-frost', 'drain-line', 'roof-gutter'],
    voltageExponent: 1,
    uvStable: true,
    lengthLimits: limits([10, 16, 20, 25], {
      [-20]: [35, 56, 70, 87],
      [-10]: [39, 63, 79, 99],
      0: [43, 70, 88, 110],
      10: [58, 93, 116, 145],
    }),
  },
  {
    ...rated(10, 10),
    name: 'ECpipeheat 10',
    aliases: ['ECpipeheat 10 V2', 'SLPH-10'],
    applications: ['pipe-frost'],
    voltageExponent: 2,
    minLengthM: 2,
    maxLengthM: 25,
    inPipe: true,
    drinkingWater: true,
    kits: undefined,
  },
  hotwatt(45, 7, limits([16, 20, 25], { 10: [165, 189, 189], [-25]: [117, 152, 170] })),
  hotwatt(55, 9, limits([16, 20, 25], { 10: [135, 160, 160], [-25]: [100, 130, 145] })),
  hotwatt(70, 12, limits([16, 20, 25], { 10: [120, 140, 140], [-25]: [88, 120, 130] })),
];
