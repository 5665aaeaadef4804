import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { alarmKinds, kindDescriptions } from '../../src/readings/alarm-kinds.js';
import { formatDuration } from '../../src/time/durations.js';

const manual = readFileSync(new URL('../../docs/alarms.md', import.meta.url), 'utf8');
const rows = manual.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));

test.each(alarmKinds)('the manual gives the priority and the delays of %s', (kind) => {
  const { priority, delays } = kindDescriptions[kind];
  const written = delays
    ? `${formatDuration(delays.onMs)}, ${formatDuration(delays.offMs)}`
    : 'none';
  const row = rows.find((cells) => cells[1] === `\`${kind}\``);
  expect(row?.slice(2, 4)).toEqual([priority, written]);
});
