import { formatNumber } from '../units/format.js';
import type { Bound } from './model.js';

/** "1850 MΩ", or ">2000 MΩ" for a bound. */
export function megohms(value: number, bound: Bound | null = null): string {
  const sign = bound === null ? '' : bound === 'above' ? '>' : '<';
  return `${sign}${formatNumber(value, value >= 1000 ? 0 : value >= 1 ? 2 : 3)} MΩ`;
}
