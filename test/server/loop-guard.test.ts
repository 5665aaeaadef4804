import { setImmediate as nextTurn } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { loopGuard, withGuardedLoops } from '../../src/server/flows/loop-guard.js';

/** Runs code as a function node does, on a clock that moves by 10 ms in each round of a loop. */
function node() {
  const seen = { nowMs: 0, ended: 0 };
  const clock = { now: () => ({ monotonicMs: (seen.nowMs += 10) }) };
  const sandbox = { guard: loopGuard(clock, () => seen.ended++), nextTurn };
  const run = (code) =>
    runInNewContext(`(async function () {${withGuardedLoops(code, 'guard')}\n})()`, sandbox);
  return { seen, run };
}

describe("a function node's loop", () => {
  it.each([
    'while (true);',
    'for (;;) {} // for ever',
    'do x = 1; while (x)',
    'const list = [1]; for (const item of list) list.push(item)',
    'await 0; while (true) await 0',
    'await nextTurn(); while (true) {}',
    'outer: for (;;) for (;;) continue outer',
    'for (;;) try { while (true) {} } catch {}',
    'const spin = () => { while (true) {} }; [1].map(spin)',
  ])('is ended after 5 s: %s', async (code) => {
    const { seen, run } = node();
    await expect(run(code)).rejects.toThrow('A loop was ended, as it held everything up for 5 s');
    expect([seen.ended, Math.round(seen.nowMs / 1000)]).toEqual([1, 5]);
  });

  it('is ended sooner the next time, and short ones still run', async () => {
    const { seen, run } = node();
    await run('while (true);').catch(() => nextTurn());
    seen.nowMs = 0;
    await run('while (true);').catch(() => nextTurn());
    expect(seen.nowMs).toBeLessThan(200);
    expect(await run('let n = 0; while (n < 3) n++; return n')).toBe(3);
  });

  it.each([
    ['let n = 0; while (n < 2000) { n++; await nextTurn(); } return n', 2000],
    [
      'let n = 0; if (n) for (;;) n++; else for (const k in [7, 8]) for (;;) { n++; break } return n',
      2,
    ],
    ['let n = 0; do n++\nwhile (n < 3)\nreturn n', 3],
    ['for (let i = 0; i < 1; i++); return "while (true) {}".length', 15],
    ['for (const i of [1]) {\n\nreturn new Error().stack.match(/:(\\d+):/)[1] }', '3'],
  ])('that ends or waits works as written: %s', async (code, expected) => {
    expect(await node().run(code)).toBe(expected);
  });

  it('with a syntax error is left for Node-RED to report', () => {
    expect(withGuardedLoops('while (true) {', 'guard')).toBe('while (true) {');
  });
});
