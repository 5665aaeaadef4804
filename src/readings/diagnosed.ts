import type { Poll, Sample } from './poll.js';

export interface DiagnosedSample extends Sample {
  /** Whether current flows. Null when that cannot be told. */
  heating: boolean | null;
  /** Measured, or else worked out from the current. Null when neither is known. */
  powerW: number | null;
}

export interface DiagnosedPoll extends Poll {
  samples: DiagnosedSample[];
}
