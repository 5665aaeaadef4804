import { formatQuantity, type UnitSystem } from '../units/format.js';
import { describedCables } from './load.js';
import type { DescribedCable, Installation } from './model.js';

function describeOne(cable: DescribedCable, units: UnitSystem): string {
  const { type, technology, lengthM, powerW, estimated, count } = cable;
  const about = estimated ? 'about ' : '';
  const unverified = type?.unverified && powerW === undefined ? ' (rating unverified)' : '';
  const name = type ? type.name + unverified : `${technology ?? 'unknown'} cable`;
  const sizes = [
    lengthM !== undefined && about + formatQuantity(lengthM, 'm', units),
    powerW !== undefined && (lengthM === undefined ? about : '') + formatQuantity(powerW, 'W'),
  ].filter((size) => size !== false);
  return `${count > 1 ? `${count} × ` : ''}${name}, ${sizes.join(', ') || 'length unknown'}`;
}

/** Such as "3 × ECflex 10T, 40 m". */
export function describeCables(design: Installation, units: UnitSystem): string {
  const cables = describedCables(design).map((cable) => describeOne(cable, units));
  return cables.join(' + ') || 'cable not described';
}
