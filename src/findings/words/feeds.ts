// Shared meters and three phases.
import type { FeedFacts } from '../feed-facts.js';
import { nameList, percent, quantity, sentences, type Tellers, type Words } from './phrases.js';

type Uneven = Extract<FeedFacts, { about: 'uneven-lines' }>;

const lineName = (line: number): string => `L${line + 1}`;
const DELTA_ELEMENTS = ['L2–L3', 'L1–L3', 'L1–L2'];

const CLAMP = 'Have an electrician put a clamp meter on each of them';

const troubles: Record<Extract<FeedFacts, { about: 'one-of-feed' }>['kind'], Words> = {
  'circuit-failed': {
    message: 'draws no current although heat is called for',
    advice: `${CLAMP}, and check the breaker, RCD, contactor and cable of the one that draws nothing.`,
  },
  'current-low': {
    message: 'has lost part of its load',
    advice: `${CLAMP}, and look for an open cable or a bad joint on the one that draws too little.`,
  },
  'current-high': {
    message: 'draws too much',
    advice: `${CLAMP}. If all are right, the meter also feeds something that the site file does not name.`,
  },
  'stuck-on': {
    message: 'draws current although no heat is needed',
    advice: `${CLAMP}, and check the contactor and any hand switch of the one that draws.`,
  },
};

function deadLines({ connection, imbalance: { lines }, hasVoltages }: Uneven): string {
  const names = nameList(lines.map(lineName));
  const [element, is] = lines.length > 1 ? ['elements', 'are'] : ['element', 'is'];
  const open =
    connection === 'delta'
      ? `the wire or contactor pole of ${names} is open, or both elements on it are`
      : `the ${element} on ${names} ${is} open`;
  return hasVoltages ? open : `phase ${names} ${is} lost, or ${open}`;
}

function unevenCause(facts: Uneven): string {
  const { connection, imbalance } = facts;
  if (imbalance.cause === 'line-dead') return deadLines(facts);
  const { lines, share } = imbalance;
  const names = lines.map((line) =>
    connection === 'delta' ? (DELTA_ELEMENTS[line] ?? '') : `on ${lineName(line)}`,
  );
  const [element, is, has] =
    lines.length > 1 ? ['elements', 'are', 'have'] : ['element', 'is', 'has'];
  const state =
    imbalance.cause === 'element-open' ? `${is} open` : `${has} lost about ${percent(1 - share)}`;
  return `the ${element} ${nameList(names)} ${state}`;
}

export const feedWords: Tellers<FeedFacts> = {
  'one-of-feed': ({ kind, meter, names, unit, measured, expected, mayBeLive }, reader) => {
    const load = (value: number): string => quantity(value, unit, reader, unit === 'A' ? 1 : 0);
    const isOne = names.length === 1;
    const who = isOne ? `${nameList(names)} probably` : `One of ${nameList(names)}`;
    const where = expected === undefined ? '' : ` where ${load(expected)} is expected`;
    return {
      message: sentences(
        `${who} ${troubles[kind].message}.`,
        `The shared meter ${meter} shows ${load(measured)}${where}${isOne ? '' : ', and cannot tell which'}.`,
        mayBeLive && 'This one should be dead, and may be live.',
      ),
      advice: sentences(
        mayBeLive &&
          'Warn anyone who is working on it now, and prove it dead before it is touched.',
        troubles[kind].advice,
        !isOne && 'Switching them off one at a time also shows which it is.',
      ),
    };
  },

  'phase-lost': ({ lines, phasesV, isDrawing }, reader) => {
    const names = nameList(lines.map(lineName));
    const volts = (line: number): string => quantity(phasesV[line] ?? 0, 'V', reader);
    const isFedBack = lines.some((line) => (phasesV[line] ?? 0) > 0.2 * Math.max(...phasesV));
    const highest = quantity(Math.max(...phasesV), 'V', reader);
    const shown = `${nameList(lines.map(volts))} where ${highest} is expected`;
    if (isDrawing) {
      return {
        message: `The meter shows ${shown} on ${names}, although current flows in every line.`,
        advice: "Have an electrician check the meter's own voltage leads and their fuses.",
      };
    }
    return {
      message: sentences(
        `${lines.length > 1 ? `Phases ${names} are` : `Phase ${names} is`} lost: the meter shows ${shown}.`,
        isFedBack && 'That voltage is fed back through the load, so the line is not safe to touch.',
      ),
      advice: `Look at the fuse or breaker of ${names}. If it has blown, have an electrician test the cables before it is replaced.`,
    };
  },

  'uneven-lines': (facts, reader) => {
    const currents = nameList(facts.linesA.map((valueA) => quantity(valueA, 'A', reader, 1)));
    return {
      message: `The three lines draw ${currents}: ${unevenCause(facts)}.`,
      advice: sentences(
        'Have an electrician check the fuses and the contactor, and measure each cable at the junction box.',
        facts.imbalance.cause === 'element-weak' &&
          'If the phases were built unequal, reset the baseline to accept that.',
      ),
    };
  },
};
