/** A straight line between the two points around `x`, and the nearer end's value beyond them. */
export function interpolate<T>(
  points: readonly T[],
  x: number,
  xOf: (point: T) => number,
  yOf: (point: T) => number,
): number {
  let below: T | undefined;
  for (const point of points) {
    if (xOf(point) >= x) {
      if (below === undefined) return yOf(point);
      const share = (x - xOf(below)) / (xOf(point) - xOf(below));
      return yOf(below) + share * (yOf(point) - yOf(below));
    }
    below = point;
  }
  if (below === undefined) throw new Error('There are no points to interpolate between');
  return yOf(below);
}
