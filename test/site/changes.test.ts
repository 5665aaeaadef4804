import { describe, expect, it } from 'vitest';
import { describeChanges, lossesOf } from '../../src/site/changes.js';
import { exampleSiteData, siteFrom, siteYaml } from '../support/site.js';

function siteData(change = () => undefined) {
  const channels = { duty: { type: 'webhook', url: 'https://chat.example/T0KEN' } };
  const data = { ...exampleSiteData(), notifications: { channels } };
  change(data);
  return data;
}

const lossesBy = (change) => lossesOf(siteFrom(siteData()), siteFrom(siteData(change)));

describe('what a new site file loses', () => {
  it('is nothing when a circuit gets a new name, or one is added', () => {
    expect(lossesBy(({ circuits }) => (circuits.pipe.name = 'Ramp'))).toEqual([]);
    expect(lossesBy(({ circuits }) => (circuits.second = circuits.pipe))).toEqual([]);
  });

  it('is the past of a circuit whose id changes', () => {
    const renamed = lossesBy(({ circuits }) => {
      circuits.ramp = circuits.pipe;
      delete circuits.pipe;
    });
    expect(renamed).toEqual([
      expect.stringContaining('1 circuit (pipe) will no longer be watched'),
      expect.stringContaining('keep its id and change its name'),
    ]);
  });

  it.each([
    [{ circuits: {}, zones: {} }, /^3 circuits \(pipe, main, reserve\) will no .* 1 floor \(/],
    [{ notifications: {} }, /^1 channel \(duty\) will be removed.* Nobody will be told of alarms/],
    [
      { history: { keep: '3 d' } },
      /^Detailed history older than 3 days will be deleted for good.$/,
    ],
  ])('is told for %j', (sections, words) => {
    expect(lossesBy((data) => Object.assign(data, sections)).join(' ')).toMatch(words);
  });
});

describe('the account of a change', () => {
  it('names keys and values, but nothing of a channel', () => {
    const after = siteData(({ circuits, notifications }) => {
      circuits.pipe.name = 'Ramp';
      circuits.second = { ...circuits.main };
      notifications.channels.duty.url = 'https://chat.example/N3W';
    });
    expect(describeChanges(siteYaml(siteData()), siteYaml(after))).toBe(
      'circuits.pipe.name from "Loading bay water" to "Ramp"; circuits.second added; notifications.channels.duty.url changed',
    );
  });

  it('gives a variable by its name, and passes over comments', () => {
    expect(describeChanges('poll: 2 s', 'poll: ${PATH}')).toBe('poll from "2 s" to "${PATH}"');
    expect(describeChanges('poll: 2 s', 'poll: 2 s # often')).toBe('No setting changed');
  });
});
