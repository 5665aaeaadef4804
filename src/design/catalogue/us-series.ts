// From "Design Guide and Installation Details for Self-Regulating Heating Cable" (RSCC cables).
import { convert } from '../../units/units.js';
import type { OutputPoint, SelfLimitingCable } from './cable-type.js';
import { ASSUMED_SLOPE_PER_K } from './self-limiting.js';

interface Grade {
  part: string;
  wattsPerFoot: { at50F: number; at40F?: number };
  maxFeet: { 120: number; 240: number };
  factors: { 208: number; 277: number };
}

// prettier-ignore
const grades: readonly Grade[] = [
  { part: '2703', wattsPerFoot: { at50F: 3 }, maxFeet: { 120: 330, 240: 660 }, factors: { 208: 0.75, 277: 1.28 } },
  { part: '2705', wattsPerFoot: { at50F: 5, at40F: 5.5 }, maxFeet: { 120: 270, 240: 540 }, factors: { 208: 0.86, 277: 1.16 } },
  { part: '2708', wattsPerFoot: { at50F: 8, at40F: 8.5 }, maxFeet: { 120: 210, 240: 420 }, factors: { 208: 0.91, 277: 1.1 } },
  { part: '2710', wattsPerFoot: { at50F: 10 }, maxFeet: { 120: 180, 240: 360 }, factors: { 208: 0.93, 277: 1.08 } },
  { part: '2305', wattsPerFoot: { at50F: 5 }, maxFeet: { 120: 240, 240: 480 }, factors: { 208: 0.78, 277: 1.25 } },
  { part: '2310', wattsPerFoot: { at50F: 10 }, maxFeet: { 120: 180, 240: 280 }, factors: { 208: 0.86, 277: 1.16 } },
  { part: '2315', wattsPerFoot: { at50F: 15 }, maxFeet: { 120: 135, 240: 200 }, factors: { 208: 0.92, 277: 1.09 } },
];

const celsius = (fahrenheit: number): number => convert(fahrenheit, '°F', '°C');

const series2700 = {
  maxTemperatureC: celsius(150),
  maxExposureC: celsius(185),
  slopePerK: ASSUMED_SLOPE_PER_K,
};

const series2300 = {
  maxTemperatureC: celsius(250),
  maxExposureC: celsius(366),
  // Assumed: flat enough to leave a third of the rating at the highest maintained temperature.
  slopePerK: 0.006,
};

function point(fahrenheit: number, wattsPerFoot: number): OutputPoint {
  return { temperatureC: celsius(fahrenheit), outputWPerM: convert(wattsPerFoot, 'W/ft', 'W/m') };
}

function cable(grade: Grade, voltageV: 120 | 240): SelfLimitingCable {
  const { part, wattsPerFoot, maxFeet, factors } = grade;
  const name = `${part}-${voltageV / 120}`;
  const rating = point(50, wattsPerFoot.at50F);
  const voltageFactors = [
    { voltageV: 208, factor: factors[208] },
    { voltageV: 240, factor: 1 },
    { voltageV: 277, factor: factors[277] },
  ];
  return {
    ...(part.startsWith('27') ? series2700 : series2300),
    technology: 'self-limiting',
    name,
    aliases: [`RSCC ${name}`],
    ratedVoltageV: voltageV,
    ratedOutputWPerM: rating.outputWPerM,
    ratedAtC: 10,
    curve: wattsPerFoot.at40F === undefined ? [rating] : [point(40, wattsPerFoot.at40F), rating],
    voltageFactors: voltageV === 240 ? voltageFactors : undefined,
    // Assumed for the 120 V cable: it answers to voltage as its 240 V twin does.
    voltageExponent: Math.log(factors[208]) / Math.log(208 / 240),
    maxLengthM: convert(maxFeet[voltageV], 'ft', 'm'),
    kits: 'rscc',
    assumed: voltageV === 240 ? ['slope'] : ['slope', 'voltageExponent'],
  };
}

export const usCables: readonly SelfLimitingCable[] = grades.flatMap((grade) => [
  cable(grade, 120),
  cable(grade, 240),
]);
