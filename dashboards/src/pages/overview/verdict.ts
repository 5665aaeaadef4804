import type { Alarm } from '../../api/types.js';
import { count } from '../../format/text.js';
import type { Live } from '../../state/live-model.js';
import { stallHeadline, stallOf } from '../../state/stall.js';
import type { Verdict } from '../../ui/verdict-card.js';
import {
  alarmName,
  awaitsAcknowledgement,
  isStanding,
  needsAttention,
  priorityLooks,
} from '../alarms/alarm-words.js';
import { outageName, problemsOf } from '../alarms/outages.js';
import {
  isOnByHand,
  onByHandLook,
  standingLooks,
  standingOf,
  type Standing,
} from '../circuit/circuit-look.js';

export type Tally = Partial<Record<Standing, number>>;

export function tallyOf(circuits: Live['circuits']): Tally {
  const tally: Tally = {};
  for (const circuit of circuits.values()) {
    const standing = standingOf(circuit);
    tally[standing] = (tally[standing] ?? 0) + 1;
  }
  return tally;
}

function blindVerdict(live: Live): Verdict | undefined {
  const { connected, health, circuits } = live;
  const unknown = { tone: 'unknown', icon: 'unknown' } as const;
  if (!connected) {
    const detail = 'This page has lost its connection to Heatwarden, and keeps trying.';
    return { ...unknown, headline: 'The state of the site is unknown', detail };
  }
  if (circuits.size === 0) {
    const detail = 'An admin adds them in the set-up guide.';
    return { ...unknown, headline: 'No circuits are being watched', detail };
  }
  if (health.ok) return undefined;
  if (health.polledAt === null && !stallOf(live)) {
    const detail = 'Nothing has been read since Heatwarden started.';
    return { ...unknown, headline: 'Waiting for the first readings', detail };
  }
  const detail = 'A fault would go unnoticed. Ask an admin to look at the flow, or to restart.';
  return { ...priorityLooks.critical, headline: stallHeadline(live), detail };
}

/** The repair is done, and the floor only needs time. */
function mendsItself({ evidence }: Alarm): boolean {
  return evidence.cause === 'main-recovering';
}

function alarmVerdict({ alarms }: Live): Verdict | undefined {
  const standing = problemsOf(alarms.filter((alarm) => isStanding(alarm) && !mendsItself(alarm)));
  const [worst] = standing;
  if (!worst) return undefined;
  const [first] = worst;
  const subjectName = worst.length > 1 ? outageName(worst) : first.subjectName;
  const problems = count(standing.length, 'problem needs', 'problems need');
  const what = `${alarmName({ ...first, subjectName })}.`;
  return {
    ...priorityLooks[first.priority],
    headline: `${problems} attention${first.priority === 'critical' ? ' now' : ''}`,
    detail: standing.length > 1 ? `Start with ${what}` : what,
  };
}

/** What keeps a site without alarms from being called protected, the most serious first. */
const doubts: [Standing, one: string, many: string, detail: string][] = [
  [
    'unknown',
    'circuit cannot be judged',
    'circuits cannot be judged',
    'Readings are missing, so a fault could go unnoticed.',
  ],
  [
    'held-off',
    'circuit is held off',
    'circuits are held off',
    'A circuit that is locked out or switched off does not heat, however cold it gets.',
  ],
  [
    'suspect',
    'circuit is being checked',
    'circuits are being checked',
    'Something looks wrong. If it lasts, it becomes an alarm.',
  ],
  [
    'out-of-service',
    'circuit is out of service',
    'circuits are out of service',
    'Nobody is told of a fault there until it is returned to service.',
  ],
  [
    'unproven',
    'circuit is unproven',
    'circuits are unproven',
    'No fault has been found, but a cable that has not been seen heating could be dead.',
  ],
];

function silenceVerdict({ alarms, suppressed }: Live): Verdict | undefined {
  const aside = alarms.filter((alarm) => !needsAttention(alarm));
  const faults = aside.filter((alarm) => alarm.active);
  const [first] = aside;
  const more = aside.length + suppressed > 1 ? ' See below for the others.' : '';
  if (faults.length + suppressed > 0) {
    const headline = count(
      faults.length + suppressed,
      'known fault remains',
      'known faults remain',
    );
    const detail = first?.active
      ? `Nobody is told of ${alarmName(first)}.${more}`
      : 'The site file suppresses an alarm, so nobody is told. See below.';
    return { ...priorityLooks.medium, headline, detail };
  }
  if (!first) return undefined;
  return {
    ...priorityLooks.low,
    headline: count(aside.length, 'alarm is still shelved', 'alarms are still shelved'),
    detail: `${alarmName(first)} is over. Nobody is told if it returns, unless it is critical.${more}`,
  };
}

/** Nothing is wrong now, but it is not yet as it should be. */
function passingVerdict({ alarms, circuits }: Live): Verdict | undefined {
  const warming = alarms.find((alarm) => isStanding(alarm) && mendsItself(alarm));
  if (warming) {
    const detail = 'Its main cable heats again. Nothing needs doing for now.';
    return { ...priorityLooks.low, headline: `${warming.subjectName} is warming up`, detail };
  }
  const byHand = [...circuits.values()].filter(isOnByHand).length;
  if (byHand === 0) return undefined;
  const headline = count(byHand, 'circuit is on by hand', 'circuits are on by hand');
  return { ...onByHandLook, headline, detail: 'It heats, whether or not heat is needed.' };
}

function doubtVerdict(tally: Tally): Verdict | undefined {
  for (const [standing, one, many, detail] of doubts) {
    const amount = tally[standing];
    if (amount) return { ...standingLooks[standing], headline: count(amount, one, many), detail };
  }
  return undefined;
}

/** "Protected" is said only when nothing at all speaks against it. */
export function verdictOf(live: Live): Verdict {
  const { size } = live.circuits;
  const all = size === 1 ? 'The circuit is' : `All ${count(size, 'circuit')} are`;
  const rest = live.alarms.some(awaitsAcknowledgement)
    ? '. An alarm came and went: see below'
    : ', and nothing needs you';
  return (
    blindVerdict(live) ??
    alarmVerdict(live) ??
    silenceVerdict(live) ??
    doubtVerdict(tallyOf(live.circuits)) ??
    passingVerdict(live) ?? {
      tone: 'normal',
      icon: 'protected',
      headline: 'Everything is protected',
      detail: `${all} being watched${rest}.`,
    }
  );
}
