import { describe, expect, it } from 'vitest';
import { addDay, referenceWPerMK } from '../../src/diagnosis/heat-loss-fit.js';
import { newHeatLoss } from '../../src/diagnosis/memory.js';

const DESIGN_W_PER_MK = 0.11;

function after(losses) {
  const memory = newHeatLoss();
  for (const lossWPerMK of losses) {
    addDay(memory, { timeMs: 0, lossWPerMK, differenceK: 35 }, DESIGN_W_PER_MK);
  }
  return memory;
}

const days = (count, loss) => Array(count).fill(loss);

describe("a pipe's reference loss", () => {
  const busyDaysAndQuietNights = days(5, [0.08, 0.12]).flat();

  it('leaves out the times that draw-offs have warmed, so that a holiday raises nothing', () => {
    const memory = after([...busyDaysAndQuietNights, ...days(14, 0.13)]);
    expect(referenceWPerMK(memory)).toBeCloseTo(0.12, 6);
    expect(memory.high).toBeNull();
  });

  it('still shows a rise of half on such a pipe', () => {
    const memory = after([...busyDaysAndQuietNights, ...days(3, 0.18)]);
    expect(memory.high).toMatchObject({ against: 'past' });
  });

  it('waits for three days that agree, also beyond the tenth', () => {
    expect(referenceWPerMK(after([0.06, 0.1, 0.1]))).toBeUndefined();
    expect(referenceWPerMK(after([0.06, 0.1, 0.1, 0.1]))).toBeCloseTo(0.1, 6);
    expect(referenceWPerMK(after([0.1, 0.1, ...days(9, 0.06), 0.1]))).toBeCloseTo(0.1, 6);
  });

  it('takes in no day that was over its limit', () => {
    expect(referenceWPerMK(after([0.1, 0.1, 0.1, 0.14, 0.14, 0.1]))).toBeCloseTo(0.1, 6);
  });

  it('does not follow a slow soaking after the tenth day', () => {
    const soaking = Array.from({ length: 30 }, (_, day) => 0.1 + 0.001 * day);
    const memory = after([...days(10, 0.1), ...soaking]);
    expect(referenceWPerMK(memory)).toBeCloseTo(0.1, 6);
    expect(memory.high).toMatchObject({ against: 'past' });
  });
});
