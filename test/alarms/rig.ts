import { AlarmEngine } from '../../src/alarms/engine.js';
import { fakeClock } from '../support/fake-clock.js';
import { exampleSiteData, siteFrom } from '../support/site.js';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;

export const operator = { name: 'operator', comment: 'On my way' };
export const signature = { by: 'operator', at: '2026-01-15T00:00:00.000Z', comment: '' };

export function siteData(alarms, pipeAlarms) {
  const data = { ...exampleSiteData(), ...(alarms && { alarms }) };
  if (pipeAlarms) data.circuits.pipe.alarms = pipeAlarms;
  return data;
}

export function present(kind, subject = 'pipe', more = {}) {
  const condition = { kind, message: `${kind} found.`, advice: 'Look at it.', ...more };
  return { subject, present: [condition], absent: [] };
}

export const absent = (kind, subject = 'pipe') => ({ subject, present: [], absent: [kind] });
export const unknown = (subject = 'pipe') => ({ subject, present: [], absent: [] });

export function batchOf(clock, assessments, more = {}) {
  return { ...clock.now(), source: 'diagnosis', assessments: [assessments].flat(), ...more };
}

/** An engine that is polled every 2 s. `told` collects its events as "event" or "event: reason". */
export function engineRig(data = siteData()) {
  const engine = new AlarmEngine(siteFrom(data));
  const clock = fakeClock();
  const told = [];
  function note(changes) {
    for (const { event } of changes) {
      if (event) told.push([event.event, event.reason].filter(Boolean).join(': '));
    }
    return changes;
  }
  const say = (assessments, more) => note(engine.process(batchOf(clock, assessments, more)));
  return {
    engine,
    clock,
    told,
    note,
    say,
    atOnce: (assessments, more) => say(assessments, { immediate: true, ...more }),
    /** Says it now, and at each poll until just before the time is up. */
    keep(durationMs, assessments, more) {
      for (let ms = 0; ms < durationMs; ms += 2 * SECOND) {
        say(assessments, more);
        clock.advance(2 * SECOND);
        note(engine.tick(clock.now()));
      }
    },
    states: () => engine.list().map(({ state }) => state),
    acknowledge: () => note(engine.acknowledge(engine.list()[0].id, signature, clock.now())),
    shelve: (ms) => note(engine.shelve(engine.list()[0].id, ms, signature, clock.now())),
    setOutOfService: (out) => note(engine.setOutOfService('pipe', out, signature, clock.now())),
  };
}
