// What InfluxDB takes no longer, although it answers: a field of another type, or whole points.
import type { IPoint } from 'influx';
import type { FieldConflict } from './answers.js';

export function hasField(point: IPoint, { field, measurement }: FieldConflict): boolean {
  const isMeant = measurement === undefined || measurement === point.measurement;
  return isMeant && point.fields?.[field] !== undefined;
}

/** A point that has no other field is left out. */
export function withoutField(points: IPoint[], conflict: FieldConflict): IPoint[] {
  return points.flatMap((point) => {
    if (!hasField(point, conflict)) return point;
    const others = Object.entries(point.fields ?? {}).filter(([name]) => name !== conflict.field);
    return others.length > 0 ? { ...point, fields: Object.fromEntries(others) } : [];
  });
}

/** A loss stands until a later batch of its measurement has arrived whole. */
export class Losses {
  private readonly standing = new Map<string | undefined, Set<string>>();
  private inBatch = new Map<string | undefined, Set<string>>();

  noteSent(points: readonly IPoint[]): void {
    for (const { measurement } of points) {
      if (!this.inBatch.has(measurement)) this.inBatch.set(measurement, new Set());
    }
  }

  noteConflict(points: readonly IPoint[], conflict: FieldConflict): void {
    for (const { measurement } of points.filter((point) => hasField(point, conflict))) {
      const loss = `the field "${conflict.field}" of "${measurement}" already has another type`;
      this.inBatch.get(measurement)?.add(loss);
    }
  }

  /** Only history counts, as an old inspection is rightly beyond a database's retention. */
  noteGivenUp(reason: string): void {
    const losses = this.inBatch.get('circuit');
    if (losses?.size === 0) losses.add(reason);
  }

  beginBatch(): void {
    this.inBatch = new Map();
  }

  /** Gives all that is being lost, in words. */
  endBatch(): string | null {
    for (const [measurement, losses] of this.inBatch) this.standing.set(measurement, losses);
    return [...this.standing.values()].flatMap((losses) => [...losses]).join('; ') || null;
  }
}
