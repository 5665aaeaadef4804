// Ends endless loops in function nodes. Node-RED's own timeout misses all that runs after an
// `await` or in a timer, so each loop in a node's code is made to call a guard instead.
import { parse, type Statement } from 'acorn';
import { simple as walk } from 'acorn-walk';
import type { Clock } from '../../time/clock.js';
import { formatDuration, SECOND_MS } from '../../time/durations.js';

const LONGEST_RUN_MS = 5 * SECOND_MS;
/** A node that has looped once may get every poll, and must not hold each up for as long. */
const LONGEST_REPEATED_RUN_MS = 100;
/** A longer time between two rounds may have been spent elsewhere, or suspended. */
const LONGEST_ROUND_MS = 500;

const GUARD = '__guardLoop__';
/** Node-RED puts the code into the body of an async function. */
const BEFORE = '(async function () {';

/** The code with a call of the guard, which the expression `source` gives, in every loop. */
export function withGuardedLoops(code: string, source: string): string {
  const insertions: [at: number, text: string][] = [];
  const guard = ({ body }: { body: Statement }): void => {
    insertions.push([body.start - BEFORE.length, `{${GUARD}();`], [body.end - BEFORE.length, '}']);
  };
  try {
    walk(parse(`${BEFORE}${code}\n})`, { ecmaVersion: 'latest' }), {
      WhileStatement: guard,
      DoWhileStatement: guard,
      ForStatement: guard,
      ForInStatement: guard,
      ForOfStatement: guard,
    });
  } catch {
    // Node-RED reports the syntax error, and runs nothing.
    return code;
  }
  if (insertions.length === 0) return code;
  // No line is added, so that errors keep their line numbers.
  const guarded = insertions
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, added]) => text.slice(0, at) + added + text.slice(at), code);
  return `const ${GUARD} = ${source};${guarded}`;
}

/** Gives one node's guard. It throws once its loops have kept the event loop waiting too long. */
export function loopGuard(clock: Clock, onEnded: () => void): () => void {
  let limitMs = LONGEST_RUN_MS;
  let run: { lastMs: number; spentMs: number; isEnded: boolean } | undefined;
  const yielded = (): void => {
    if (run?.isEnded) limitMs = LONGEST_REPEATED_RUN_MS;
    run = undefined;
  };
  return () => {
    const nowMs = clock.now().monotonicMs;
    if (!run) setImmediate(yielded);
    run ??= { lastMs: nowMs, spentMs: 0, isEnded: false };
    run.spentMs += Math.min(nowMs - run.lastMs, LONGEST_ROUND_MS);
    run.lastMs = nowMs;
    if (run.spentMs <= limitMs) return;
    if (!run.isEnded) onEnded();
    run.isEnded = true;
    throw new Error(`A loop was ended, as it held everything up for ${formatDuration(limitMs)}`);
  };
}
