import { appendFileSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { prepareBlankSite } from '../../src/demo/blank-site.js';
import { blankBuilding, Plant } from '../../src/simulator/index.js';
import { loadSite } from '../../src/site/load.js';
import { lockDataFolder } from '../../src/store/folder-lock.js';
import { Store } from '../../src/store/store.js';
import { tempFolder } from '../support/files.js';

describe('the blank demo', () => {
  it('describes nothing, and follows its gateway to a new port when it is resumed', () => {
    const folder = tempFolder();
    const file = prepareBlankSite(folder, ['127.0.0.1:4001', '127.0.0.1:4002']);
    expect(loadSite(file).buses.size + loadSite(file).circuits.size).toBe(0);
    appendFileSync(file, 'buses: { a: { tcp: 127.0.0.1:4001 }, own: { tcp: 127.0.0.1:502 } }\n');
    prepareBlankSite(folder, ['127.0.0.1:4002', '127.0.0.1:4003']);
    expect(readFileSync(file, 'utf8')).toContain(
      'a: { tcp: 127.0.0.1:4002 }, own: { tcp: 127.0.0.1:502 }',
    );
  });

  it("leaves another site's folder alone", () => {
    const folder = tempFolder();
    Store.open(folder).close();
    lockDataFolder(folder)();
    expect(() => prepareBlankSite(folder, [])).toThrow("holds another site's data");
  });

  it('has circuits that rest until their switch is turned', () => {
    const plant = new Plant(blankBuilding(), Date.UTC(2026, 0, 15));
    const currentAfter = (position) => {
      plant.switchByHand('th-01', position);
      plant.step(60);
      return plant.measure('th-01', 'current');
    };
    expect(currentAfter(undefined)).toBe(0);
    // The label's 935 W at 230 V, within the tolerances of cable and supply.
    expect(Math.abs(currentAfter(true) / (935 / 230) - 1)).toBeLessThan(0.12);
    expect(currentAfter(undefined)).toBe(0);
  });
});
