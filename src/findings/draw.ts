/** A load as its meter gives it: in amperes, or on a power-only meter in watts. */
export interface Draw {
  unit: 'A' | 'W';
  measured: number;
  /** Undefined while the load is not known. */
  expected: number | undefined;
  voltageV: number;
  voltageMeasured: boolean;
  /** Given where it bears on the expected load. */
  temperatureC?: number;
}
