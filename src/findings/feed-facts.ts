// What is found on a shared meter, or on three phases. Lines count from 0.
import type { Connection } from '../design/connection.js';
import type { Lines } from '../readings/parts.js';

/** An element goes by its line, and in a delta by the line opposite. `share` is what it has left. */
export type Imbalance =
  | { cause: 'line-dead'; lines: readonly number[] }
  | { cause: 'element-open' | 'element-weak'; lines: readonly number[]; share: number };

export type FeedFacts =
  | {
      about: 'one-of-feed';
      kind: 'circuit-failed' | 'current-low' | 'current-high' | 'stuck-on';
      meter: string;
      names: readonly string[];
      unit: 'A' | 'W';
      measured: number;
      expected?: number;
      /** One of them is locked out, or was tripped. */
      mayBeLive: boolean;
    }
  | { about: 'phase-lost'; lines: readonly number[]; phasesV: Lines; isDrawing: boolean }
  | {
      about: 'uneven-lines';
      connection: Connection;
      linesA: Lines;
      imbalance: Imbalance;
      hasVoltages: boolean;
    };
