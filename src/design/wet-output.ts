import { applicationOf } from '../applications/index.js';
import type { CableType } from './catalogue/cable-type.js';
import type { Conditions } from './model.js';
import { outputWPerM } from './output.js';

/** What a cable gives in ice water, over what it gives in air at 0 °C. Water cools its core. */
export function wetFactor(design: Conditions, type: CableType | undefined): number {
  const { deIcing } = applicationOf(design);
  if (!deIcing || type?.technology !== 'self-limiting') return 1;
  const { wetOutputWPerM, ratedVoltageV } = type;
  // In concrete, no water reaches the cable.
  if (wetOutputWPerM === undefined || deIcing.wetFactor === 1) return deIcing.wetFactor;
  return wetOutputWPerM / outputWPerM({ type, lengthM: 1 }, ratedVoltageV, 0);
}
