import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { kindDefaults } from '../../src/alarms/kinds.js';
import { alarmKinds, verdictKinds } from '../../src/readings/conditions.js';
import { formatDuration } from '../../src/time/durations.js';

const manual = readFileSync(new URL('../../docs/alarms.md', import.meta.url), 'utf8');
const rows = manual.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));

test.each(alarmKinds)('the manual gives the priority and the delays of %s', (kind) => {
  const { priority, onDelayMs, offDelayMs } = kindDefaults[kind];
  const delays = [onDelayMs, offDelayMs].map((ms) => formatDuration(ms)).join(', ');
  const row = rows.find((cells) => cells[1] === `\`${kind}\``);
  expect(row?.slice(2, 4)).toEqual([priority, verdictKinds.has(kind) ? 'none' : delays]);
  expect(onDelayMs === 0).toBe(verdictKinds.has(kind));
});
