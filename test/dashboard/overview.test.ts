import { describe, expect, it } from 'vitest';
import { circuitLooks } from '../../dashboards/src/pages/circuit/circuit-look.js';
import { floorWords } from '../../dashboards/src/pages/circuit/floor-words.js';
import {
  faultsFirst,
  groupCircuits,
  noFilter,
} from '../../dashboards/src/pages/overview/grouping.js';
import { verdictOf } from '../../dashboards/src/pages/overview/verdict.js';
import { applyMessage, disconnect } from '../../dashboards/src/state/live-model.js';

const TIME = '2026-01-10T03:00:00.000Z';
const health = { ok: true, polledAt: TIME };

const circuit = (id, rest = {}) => ({
  id,
  name: id,
  location: null,
  application: 'pipe-frost',
  zone: null,
  status: 'heating',
  heating: true,
  readings: { current: { value: 4, quality: 'good' }, temperature: { value: 5, quality: 'good' } },
  diagnosis: { lastProvenAt: TIME },
  ...rest,
});

const alarm = (id, rest = {}) => ({
  id,
  title: 'Circuit failed',
  subject: id,
  subjectName: id,
  subjectType: 'circuit',
  priority: 'high',
  state: 'unacknowledged',
  active: true,
  raisedAt: TIME,
  evidence: {},
  ...rest,
});

function liveWith({ circuits = [circuit('a')], alarms = [], zones = [], ...rest } = {}) {
  const snapshot = { type: 'snapshot', time: TIME, site: { zones }, health, circuits, alarms };
  return applyMessage(undefined, { ...snapshot, suppressed: 0, ...rest });
}

const changes = (part) => ({
  type: 'changes',
  time: TIME,
  health,
  circuits: [],
  alarms: [],
  removedAlarms: [],
  ...part,
});

describe('the verdict', () => {
  const withOne = (rest) => liveWith({ circuits: [circuit('a'), circuit('b', rest)] });
  const idleReserve = {
    status: 'idle',
    zone: { id: 'z', duty: 'reserve' },
    diagnosis: { lastProvenAt: TIME, reserve: { state: 'unproven' } },
  };

  it.each([
    ['Everything is protected', withOne({ status: 'idle' })],
    ['The state of the site is unknown', disconnect(liveWith())],
    ['Monitoring has stopped', liveWith({ health: { ok: false, polledAt: TIME } })],
    ['Waiting for the first readings', liveWith({ health: { ok: false, polledAt: null } })],
    ['No circuits are being watched', liveWith({ circuits: [] })],
    ['1 circuit cannot be judged', withOne({ status: 'unknown' })],
    ['1 circuit is being checked', withOne({ status: 'suspect' })],
    ['1 circuit is out of service', withOne({ status: 'out-of-service' })],
    ['1 circuit is unproven', withOne({ status: 'idle', diagnosis: { lastProvenAt: null } })],
    ['1 circuit is unproven', withOne(idleReserve)],
    ['1 circuit is held off', withOne({ status: 'held-off' })],
    ['1 known fault remains', liveWith({ alarms: [alarm('a', { state: 'shelved' })] })],
    ['1 known fault remains', liveWith({ suppressed: 1 })],
    [
      '1 alarm is still shelved',
      liveWith({ alarms: [alarm('a', { state: 'shelved', active: false })] }),
    ],
    ['1 circuit is on by hand', withOne({ control: { override: { on: true } } })],
    [
      'a is warming up',
      liveWith({ alarms: [alarm('a', { evidence: { cause: 'main-recovering' } })] }),
    ],
    ['1 problem needs attention', liveWith({ alarms: [alarm('a', { state: 'acknowledged' })] })],
  ])('says "%s"', (headline, live) => {
    expect(verdictOf(live).headline).toBe(headline);
  });

  it('starts with the most urgent fault, even an acknowledged one', () => {
    const alarms = [
      alarm('Drain'),
      alarm('Gone', { priority: 'critical', active: false, state: 'returned-unacknowledged' }),
      alarm('Riser', { priority: 'critical', state: 'acknowledged' }),
    ];
    expect(verdictOf(liveWith({ alarms }))).toMatchObject({
      tone: 'critical',
      headline: '2 problems need attention now',
      detail: 'Start with Riser: circuit failed.',
    });
  });
});

describe("a circuit's badges", () => {
  const labels = (rest, worst) => circuitLooks(circuit('a', rest), worst).map(({ label }) => label);
  const lockedOut = { control: { lockOut: { by: 'operator' }, reason: 'locked-out' } };

  it('show a lock-out once, and beside an alarm or a lost reading', () => {
    expect(labels({ ...lockedOut, status: 'held-off' })).toEqual(['Locked out']);
    expect(labels({ ...lockedOut, status: 'unknown' })).toEqual(['Unknown', 'Locked out']);
    expect(labels({ ...lockedOut, status: 'alarm' }, alarm('a'))).toEqual([
      'Circuit failed',
      'Locked out',
    ]);
  });

  it('show what is on by hand, and what is out of service while the page is cut off', () => {
    expect(labels({ control: { override: { on: true } } })).toEqual(['Heating', 'On by hand']);
    const live = disconnect(liveWith({ circuits: [circuit('a', { status: 'out-of-service' })] }));
    expect(live.circuits.get('a').status).toBe('out-of-service');
  });
});

describe("a floor's words", () => {
  const side = (heating, reserve, rest) =>
    circuit('a', { heating, diagnosis: { reserve }, ...rest });
  const failed = { state: 'active', cause: 'main-failed' };

  it.each([
    [false, true, failed, 'The reserve is running. The main cable has failed.'],
    [
      false,
      false,
      failed,
      'The reserve has had to heat, and rests for now. The main cable has failed.',
    ],
    [true, true, failed, 'The reserve is running.'],
    [null, null, failed, 'The reserve cannot be read, so its state is unknown.'],
  ])('follow a main that heats: %s, and a reserve that heats: %s', (main, reserve, view, words) => {
    expect(floorWords(side(main, view), side(reserve, view))).toBe(words);
  });

  it('promise nothing of a reserve that is off by hand', () => {
    const view = { state: 'held-off', cause: null };
    const off = { control: { override: { on: false } } };
    expect(floorWords(side(true, view), side(false, view, off))).toBe(
      'The reserve is off by hand. Nothing would take over from the main cable.',
    );
  });
});

describe('live changes', () => {
  it('replace only what they name', () => {
    const before = liveWith({ circuits: [circuit('a'), circuit('b')], alarms: [alarm('a')] });
    const readings = { current: { value: 0, quality: 'good' } };
    const after = applyMessage(
      before,
      changes({ circuits: [{ id: 'a', readings }], alarms: [alarm('b')], removedAlarms: ['a'] }),
    );
    expect(after.circuits.get('a').readings).toMatchObject({
      current: { value: 0 },
      temperature: { value: 5 },
    });
    expect(after.circuits.get('b')).toBe(before.circuits.get('b'));
    expect(after.alarms.map(({ id }) => id)).toEqual(['b']);
  });

  it('cannot revive a lost connection, which takes a snapshot', () => {
    const after = applyMessage(disconnect(liveWith()), changes({}));
    expect(after.connected).toBe(false);
    expect(after.circuits.get('a')).toMatchObject({
      status: 'unknown',
      readings: { current: { quality: 'stale' } },
    });
  });
});

describe('the list of circuits', () => {
  const live = liveWith({
    zones: [{ id: 'z', name: 'Freezer', main: 'main', reserve: 'spare' }],
    circuits: [
      circuit('spare', { zone: { id: 'z', duty: 'reserve' }, status: 'alarm' }),
      circuit('cafe', { name: 'Café riser', location: 'Roof' }),
      circuit('main', { zone: { id: 'z', duty: 'main' }, location: 'Store' }),
    ],
  });
  const found = (filter) =>
    groupCircuits(live, { ...noFilter, ...filter }, 'area').map(({ name, entries }) => [
      name,
      entries.map(({ circuits }) => circuits.map(({ id }) => id)),
    ]);

  it('keeps main and reserve together in a search, but lists for a state only what it counts', () => {
    expect(found({ search: 'spare' })).toEqual([['Store', [['main', 'spare']]]]);
    expect(found({ state: 'abnormal' })).toEqual([['Store', [['main', 'spare']]]]);
    expect(found({ state: 'alarm' })).toEqual([['Store', [['spare']]]]);
  });

  it('shows the last of 1,000 circuits first if it alone has an alarm', () => {
    const unproven = { status: 'idle', diagnosis: { lastProvenAt: null } };
    const circuits = Array.from({ length: 998 }, (_, index) => circuit(`c${index}`, unproven));
    circuits.push(circuit('blind', { status: 'unknown' }), circuit('failed', { status: 'alarm' }));
    const [{ entries }] = groupCircuits(liveWith({ circuits }), noFilter, 'area');
    const ids = faultsFirst(entries, 120, (entry) => [entry]).map((entry) => entry.circuits[0].id);
    expect(ids.slice(0, 4)).toEqual(['failed', 'blind', 'c0', 'c1']);
  });

  it('searches names and areas, whatever the case and accents', () => {
    expect(found({ search: 'roof CAFE ris' })).toEqual([['Roof', [['cafe']]]]);
  });
});
