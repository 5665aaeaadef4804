import { describe, expect, test } from 'vitest';
import { Controller } from '../../src/control/controller.js';
import { sitePlan } from '../../src/control/plan.js';
import { MINUTES } from '../diagnosis/rig.js';
import { fakeClock } from '../support/fake-clock.js';
import { pollOf, siteFrom, siteYaml } from '../support/site.js';
import { feedRig, lines, readLists, siteWith, threePhase } from './rig.js';

const pipe = {
  application: 'pipe-frost',
  cable: { type: 'plain', length: '40 m' },
  setpoint: '5 °C',
  points: { temperature: ['io.t1', 'io.t2', 'io.t3'] },
};

describe('several temperature sensors', () => {
  test('the coldest governs', () => {
    const site = feedRig({ pipe });
    const { poll } = site.run(20 * MINUTES, { pipe: { temperature: [8, 1.5, 7] } });
    expect(poll.samples[0].readings.temperature.value).toBe(1.5);
    expect(site.alarm('temperature-low').evidence.measured).toBe(1.5);
  });

  test('the hottest counts for the high limit', () => {
    const site = feedRig({ pipe });
    site.run(20 * MINUTES, { pipe: { temperature: [8, 55, 7] } });
    expect(site.kinds()).toEqual(['temperature-high']);
    expect(site.alarm('temperature-high').evidence.measured).toBe(55);
  });

  test.each([
    ['breaks', null, 'io.t2 has a broken wire'],
    ['jumps to the end of its range', -50, 'io.t2 has jumped'],
  ])('one that %s is named, and the others go on', (_, value, words) => {
    const site = feedRig({ pipe });
    site.run(MINUTES, { pipe: { temperature: [8, 6, 7] } });
    const { poll } = site.run(20 * MINUTES, { pipe: { temperature: [8, value, 7] } });
    expect(poll.samples[0].readings.temperature).toMatchObject({ value: 7, quality: 'good' });
    expect(site.kinds()).toEqual(['sensor-fault']);
    expect(site.alarm('sensor-fault').message).toContain(words);
    site.run(20 * MINUTES, { pipe: { temperature: [8, value, 1.5] } });
    expect(site.kinds()).toEqual(['sensor-fault', 'temperature-low']);
  });

  test.each([
    [[8, 2, 9], true, 'below-setpoint'],
    [[8, null, 2], true, 'below-setpoint'],
    [[2, 61, 9], false, 'high-limit'],
  ])('control at %j switches to %s', (temperature, on, reason) => {
    const points = { ...pipe.points, output: 'io.relay1' };
    const site = siteFrom(siteWith({ pipe: { ...pipe, points, control: { mode: 'thermostat' } } }));
    const poll = pollOf(fakeClock(), { pipe: { temperature, output: Number(!on) } });
    readLists(poll);
    const { commands } = new Controller(sitePlan(site)).step(poll.samples, poll);
    expect(commands).toEqual([{ circuit: 'pipe', on, reason }]);
  });
});

test.each([
  [{ ...pipe, points: { temperature: [] } }, 'temperature:', 'is an empty list'],
  [{ ...pipe, points: { temperature: ['io.t1', 'io.t1'] } }, 'temperature:', 'names io.t1 twice'],
  [{ ...pipe, points: { temperature: ['io.t1', 'io.t9'] } }, '- io.t9', 'unknown point "io.t9"'],
  [{ ...pipe, points: { demand: ['io.call1', 'io.call2'] } }, 'demand:', 'takes one point'],
  [{ ...pipe, points: { current: lines('current') } }, 'current:', 'needs "connection"'],
  [threePhase('star', { current: lines('current').slice(1) }), 'current:', 'lists 2 points'],
  [threePhase('delta', { current: 'meter.current-l1' }), 'current:', 'one current cannot show'],
  [threePhase('star', { current: lines('voltage') }), '- meter.voltage-l1', 'measures voltage'],
  [threePhase('wye'), 'connection:', 'star-no-neutral'],
])('an impossible description is refused at its line: %#', (circuit, start, words) => {
  const data = siteWith({ pipe: circuit });
  const line =
    siteYaml(data)
      .split('\n')
      .findIndex((text) => text.trim().startsWith(start)) + 1;
  expect(() => siteFrom(data)).toThrow(new RegExp(`site.yaml:${line}\\b.*${words}`));
});
