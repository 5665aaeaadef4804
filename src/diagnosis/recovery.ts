// Whether a wrong current has come back. The band breathes with voltage and temperature, and can
// swallow a fault that is still there, so being inside it is not enough.

/** A meter's noise and its steps do not move a reading by this share of the load. Assumed. */
const CLEAR_STEP = 0.12;
/** A smaller step must show in this many readings in a row. Assumed. */
const READINGS_TO_CONFIRM = 6;

export class Recovery {
  private readings = 0;

  /** Call it for each reading outside the band. */
  restart(): void {
    this.readings = 0;
  }

  /** Whether it is at least half-way back. Both are measured over expected current. */
  isBack(ratio: number, wrongRatio: number): boolean {
    const step = wrongRatio < 1 ? ratio - wrongRatio : wrongRatio - ratio;
    const isHalfWay = step >= Math.abs(1 - wrongRatio) / 2;
    this.readings = isHalfWay ? this.readings + 1 : 0;
    return isHalfWay && (step >= CLEAR_STEP || this.readings >= READINGS_TO_CONFIRM);
  }
}
