import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE, pipe, rig, SECOND } from './rig.js';

function threePipes(control, temperatures, circuit = pipe()) {
  const site = rig({ a: circuit, b: circuit, c: circuit }, { settings: { control } });
  Object.values(site.values).forEach((values, index) => {
    if ('temperature' in values) values.temperature = temperatures[index];
  });
  site.live = () => Object.keys(site.coils).filter(site.heats).join('');
  site.trace = async (durationMs) => {
    const states = [];
    await site.run(durationMs, () => states.push(site.live()));
    return states;
  };
  return site;
}

describe('staggered starts', () => {
  it('let the coldest circuit go first', async () => {
    const site = threePipes({ stagger: '4 s' }, [4, 1, 3]);
    expect(await site.trace(10 * SECOND)).toEqual(['b', 'b', 'bc', 'bc', 'abc']);
  });

  it('also apply when a module has lost its outputs', async () => {
    const site = threePipes({}, [4, 1, 3], pipe({ minOn: '5 min', minOff: '5 min' }));
    await site.run(10 * SECOND);
    site.coils = { a: 0, b: 0, c: 0 };
    expect(await site.trace(6 * SECOND)).toEqual(['b', 'bc', 'abc']);
  });

  it('also apply when a module comes back', async () => {
    const site = threePipes({}, [9, 9, 9]);
    await site.poll();
    site.online = false;
    await site.run(MINUTE);
    Object.values(site.values).forEach((values) => (values.temperature = 2));
    site.online = true;
    expect(await site.trace(6 * SECOND)).toEqual(['a', 'ab', 'abc']);
  });
});

// Each pipe draws 4.07 A and counts for 4.71 A, so 13 A has room for two.
describe('the current limit', () => {
  const limit = { currentLimit: '13 A', stagger: 0 };

  it('serves the circuits nearest to freezing', async () => {
    const site = threePipes(limit, [4, 1, 3]);
    await site.poll();
    expect(site.live()).toBe('bc');
    expect(site.control.activity('a')).toMatchObject({ reason: 'load-shed', shed: true });
  });

  it('opens the warmest before it closes a colder one', async () => {
    const site = threePipes(limit, [4, 1, 3]);
    await site.poll();
    site.values.a.temperature = 2.5;
    expect(await site.trace(4 * SECOND)).toEqual(['bc', 'bc']);
    site.values.a.temperature = 1.9;
    expect(await site.trace(4 * SECOND)).toEqual(['b', 'ab']);
  });

  it('counts an output that will not open', async () => {
    const site = threePipes(limit, [4, 1, 3]);
    await site.poll();
    site.refusal = 'the device refused';
    site.writes.length = 0;
    site.values.c.temperature = 9;
    await site.run(MINUTE);
    expect(site.writes).not.toContainEqual(['a', 1]);
  });

  it('takes turns among circuits without sensors', async () => {
    const site = threePipes(limit, [], pipe({ mode: 'always-on', minOn: '1 min' }, { roles: [] }));
    const states = await site.trace(4 * HOUR);
    expect(states.every((live) => live.length <= 2)).toBe(true);
    for (const id of 'abc') {
      expect(states.filter((live) => live.includes(id)).length / states.length).toBeGreaterThan(
        0.55,
      );
    }
    // The ranks cross when 0.5 + 2t/10 = 3 - t/10, every 8.3 min: 29 swaps of two writes each.
    expect(site.writes.length).toBeLessThanOrEqual(2 + 2 * 29);
  });

  it('holds for the outputs that are left on at a stop', async () => {
    const site = threePipes(limit, [9, 7, 8]);
    await site.poll();
    await site.running.stop();
    expect(site.live()).toBe('bc');
  });
});
