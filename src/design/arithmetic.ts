/** Far below anything measurable, and above what converting and printing a value can change. */
const TOLERANCE = 1e-4;

export function exceeds(value: number, limit: number): boolean {
  return value > limit + Math.abs(limit) * TOLERANCE;
}

export function roundUp(value: number, step = 1): number {
  return round(Math.ceil(value / step - 1e-6) * step, 6);
}

export function round(value: number, decimals = 3): number {
  return Number(value.toFixed(decimals));
}

export function sum<T>(items: readonly T[], of: (item: T) => number): number {
  return items.reduce((total, item) => total + of(item), 0);
}

/** The first item with the highest score. */
export function highest<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  let best: T | undefined;
  for (const item of items) if (best === undefined || score(item) > score(best)) best = item;
  return best;
}

/** The whole number that part `index` gets when `total` things are dealt to `parts`. */
export function shareOf(total: number, parts: number, index: number): number {
  return Math.floor(total / parts) + (index < total % parts ? 1 : 0);
}
