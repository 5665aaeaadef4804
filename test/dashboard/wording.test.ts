import { describe, expect, it } from 'vitest';
import { faultWords } from '../../dashboards/src/pages/alarms/alarm-words.js';
import { whyOnOrOff } from '../../dashboards/src/pages/circuit/why.js';
import { jobsOf } from '../../dashboards/src/pages/maintenance/work-list.js';

describe('why a switched circuit is on or off', () => {
  const on = { on: true, output: true, dryRun: false, message: 'On: it always heats.' };
  const off = { on: false, output: false, dryRun: false, message: 'Off: it is locked out.' };

  it.each([
    [true, on, 'On: it always heats.'],
    [null, on, 'On: it always heats.'],
    [false, on, 'It should be on: it always heats. But no current flows.'],
    [true, off, 'It should be off: it is locked out. But current still flows.'],
    [false, { ...on, dryRun: true }, 'It should be on: it always heats.'],
    [
      false,
      { ...on, output: false },
      'It should be on: it always heats. Its relay has not followed yet.',
    ],
    [
      null,
      { ...on, output: null },
      'It should be on: it always heats. Its relay cannot be read, so it may be on or off.',
    ],
  ])('tells the wish from the fact (%#)', (heating, control, sentence) => {
    expect(whyOnOrOff({ heating, control, readings: {} })).toBe(sentence);
  });
});

describe('the work list', () => {
  it('names a task once that many circuits share, at its first place', () => {
    const task = (circuit, finding) => ({ circuit, status: 'unproven', finding, action: 'Look.' });
    const tasks = [task('a', 'Bus offline.'), task('b', 'Overdue.'), task('c', 'Bus offline.')];
    expect(jobsOf(tasks)).toMatchObject([
      { finding: 'Bus offline.', circuits: ['a', 'c'] },
      { finding: 'Overdue.', circuits: ['b'] },
    ]);
  });
});

describe('the fault of an alarm that has ended', () => {
  it.each([
    [['raised', 'cleared', 'acknowledged'], 'Is gone'],
    [['raised', 'cleared', 'removed'], 'Is gone'],
    [['raised', 'acknowledged', 'replaced'], 'Went on as another alarm'],
    [['raised', 'removed'], 'Is no longer watched'],
  ])('after %j: %s', (actions, words) => {
    expect(faultWords({ active: false, steps: actions.map((action) => ({ action })) })).toBe(words);
  });
});
