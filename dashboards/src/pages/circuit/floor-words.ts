import type { CircuitView, ReserveView } from '../../api/types.js';
import { holdOf } from './circuit-look.js';

const NOTHING_TAKES_OVER = 'Nothing would take over from the main cable.';

const causeWords: Record<NonNullable<ReserveView['cause']>, string> = {
  'main-failed': 'The main cable has failed.',
  'main-recovering': 'The main cable heats again, and is warming the floor.',
  'main-weak': 'The main cable heats, but not enough.',
  'main-idle': 'The main cable is not being switched on.',
  unknown: '',
};

function reserveWords(reserve: CircuitView, { state }: ReserveView): string {
  const hold = holdOf(reserve)?.toLowerCase();
  if (hold) return `The reserve is ${hold}. ${NOTHING_TAKES_OVER}`;
  if (reserve.heating === null) return 'The reserve cannot be read, so its state is unknown.';
  if (state === 'failed') return `The reserve has failed. ${NOTHING_TAKES_OVER}`;
  if (state === 'held-off') return `The reserve is held off. ${NOTHING_TAKES_OVER}`;
  if (reserve.heating) return 'The reserve is running.';
  if (state === 'active') return 'The reserve has had to heat, and rests for now.';
  return state === 'unproven'
    ? 'The reserve has not been seen heating lately, so it could be dead. Have it tested.'
    : 'The reserve takes over if the main cable cannot hold the floor.';
}

/** The cause was found while the reserve ran, and is told only while the main's reading agrees. */
function mainWords({ heating }: CircuitView, { cause }: ReserveView): string {
  const saysHeating = cause === 'main-recovering' || cause === 'main-weak';
  return cause && heating === saysHeating ? causeWords[cause] : '';
}

export function floorWords(main: CircuitView, reserve: CircuitView): string | undefined {
  const view = reserve.diagnosis?.reserve;
  return view ? `${reserveWords(reserve, view)} ${mainWords(main, view)}`.trim() : undefined;
}
