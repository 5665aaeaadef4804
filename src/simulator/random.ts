const TWO_TO_32 = 2 ** 32;

/** Mixes two integers into 32 evenly spread bits. */
function mix(seed: number, index: number): number {
  let bits = (seed + Math.imul(index, 0x9e3779b9)) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A seed for one named part, so that adding a part leaves the others' luck unchanged. */
export function seedFor(seed: number, name: string): number {
  let result = mix(seed, name.length);
  for (let index = 0; index < name.length; index++) result = mix(result, name.charCodeAt(index));
  return result;
}

/** Uniform in [0, 1). It keeps no state, so looking at the plant cannot change it. */
export function uniformAt(seed: number, index: number): number {
  return (mix(seed, index) >>> 0) / TWO_TO_32;
}

/** Bell-shaped with a standard deviation of 1, and never beyond ±3.5. */
export function noiseAt(seed: number, index: number): number {
  const bits = mix(seed, index);
  const sum = (bits & 255) + ((bits >>> 8) & 255) + ((bits >>> 16) & 255) + (bits >>> 24);
  return (sum - 510) / 147.8;
}

/** A smooth curve within ±1 that takes a new random turn at each whole `position`. */
export function wanderAt(seed: number, position: number): number {
  const index = Math.floor(position);
  const part = position - index;
  const from = uniformAt(seed, index);
  const to = uniformAt(seed, index + 1);
  return 2 * (from + (to - from) * part * part * (3 - 2 * part)) - 1;
}

/** A repeatable series of random choices. */
export class Random {
  private draws = 0;

  constructor(private readonly seed: number) {}

  between(low: number, high: number): number {
    return low + (high - low) * uniformAt(this.seed, this.draws++);
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  pick<T>(choices: readonly T[]): T {
    const choice = choices[Math.floor(this.between(0, choices.length))];
    if (choice === undefined) throw new RangeError('There is nothing to pick from');
    return choice;
  }
}
