import { describe, expect, it } from 'vitest';
import { SiteScreen } from '../../src/screening/site-screen.js';
import { savedSensors } from '../../src/service/screening-service.js';
import { circuitMemories } from '../../src/store/diagnosis.js';
import { Store } from '../../src/store/store.js';
import { PIPE_A, pipeSite } from '../diagnosis/rig.js';
import { fakeClock } from '../support/fake-clock.js';
import { exampleSiteData, pollOf, siteFrom } from '../support/site.js';

const hotWater = {
  application: 'hot-water',
  cable: { type: 'EChotwatt 70', length: '52 m' },
  setpoint: 55,
  minAmbient: 18,
};

/** What becomes of each of these temperatures: its doubt, or "good". */
function judged(temperatures, { keys = {}, pollS = 2 } = {}) {
  const screen = new SiteScreen(siteFrom({ ...pipeSite(keys), poll: `${pollS} s` }));
  const clock = fakeClock();
  return temperatures.map((temperature) => {
    clock.advance(pollS * 1000);
    const [{ readings }] = screen.screen(pollOf(clock, { pipe: { temperature } })).samples;
    return readings.temperature.screened?.doubt ?? readings.temperature.quality;
  });
}

describe('a jump', () => {
  const noDesignAir = { minAmbient: undefined };

  it.each([
    [-40, 2],
    [125, 2],
    [150, 2],
    [-40, 300],
    [125, 300],
  ])('from 3 to %d °C, polled every %d s, is not believed while it lasts', (valueC, pollS) => {
    const stuckThere = Array.from({ length: 2000 }, (_, poll) => valueC - (poll % 2) / 10);
    const results = judged([3, ...stuckThere, 3.2], { keys: noDesignAir, pollS });
    expect(new Set(results.slice(1, -1))).toEqual(new Set(['jump']));
    expect(results.at(-1)).toBe('good');
  });

  it('leaves a gap, and not a value', () => {
    const screen = new SiteScreen(siteFrom(pipeSite()));
    const poll = pollOf(fakeClock(), { pipe: { temperature: 125, current: 4 } });
    expect(screen.screen(poll).samples[0].readings).toMatchObject({
      temperature: { value: null, quality: 'bad', cause: 'implausible' },
      current: { value: 4, quality: 'good' },
    });
    expect(poll.samples[0].readings.temperature.value).toBe(125);
  });

  it('of flowing water is believed within seconds', () => {
    // 47 K: 30 K at once, and 2 K for each second.
    const results = judged([57, 10, 10.1, 10, 10.1, 10], { keys: hotWater });
    expect(results).toEqual(['good', 'jump', 'jump', 'jump', 'jump', 'good']);
  });

  it('is not seen in a pipe that overheats, or freezes, step by step', () => {
    const rising = Array.from({ length: 220 }, (_, step) => 5 + step / 2);
    const falling = Array.from({ length: 85 }, (_, step) => 5 - step / 2);
    expect(new Set([...judged(rising), ...judged(falling)])).toEqual(new Set(['good']));
  });
});

it("takes a DS18B20's 85.0 °C for its power-on value, also where water can be that hot", () => {
  expect(judged([3, 85, 3])).toEqual(['good', 'power-on', 'good']);
  expect(judged([85, 60, 85, 60], { keys: hotWater })).toEqual([
    'power-on',
    'good',
    'power-on',
    'good',
  ]);
  expect(judged([83.5, 85, 85, 86], { keys: hotWater })).toEqual(['good', 'good', 'good', 'good']);
});

it('shows a frozen sensor as stale to every circuit that shares it', () => {
  const data = exampleSiteData();
  data.circuits.main.points.temperature = 'io.t1';
  const screen = new SiteScreen(siteFrom({ ...data, poll: '60 s' }));
  const clock = fakeClock();
  const qualities = Array.from({ length: 7 * 60 }, (_, minute) => {
    clock.advance(60_000);
    const pipe = { temperature: 4.7, current: minute % 60 < 20 ? PIPE_A : 0 };
    const { samples } = screen.screen(pollOf(clock, { pipe, main: { temperature: 4.7 } }));
    return samples.map(({ readings }) => readings.temperature.quality).join();
  });
  expect([qualities[359], qualities[360]]).toEqual(['good,good', 'stale,stale']);
});

it('goes on doubting a sensor that format 1 had found frozen', () => {
  const store = Store.inMemory();
  store.write(() => circuitMemories(store).set('pipe', { frozen: { temperature: 4.7 } }));
  const site = siteFrom();
  const screen = new SiteScreen(site, savedSensors({ store, site }));
  const quality = (temperature) =>
    screen.screen(pollOf(fakeClock(), { pipe: { temperature } })).samples[0].readings.temperature
      .quality;
  expect([quality(4.7), quality(4.8)]).toEqual(['stale', 'good']);
});
