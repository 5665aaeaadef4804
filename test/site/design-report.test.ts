import { describe, expect, it } from 'vitest';
import { checkSite } from '../../src/site/design-report.js';
import { parseSite } from '../../src/site/load.js';
import { coldStoreSite } from '../design/cold-store-site.js';
import { faults, finding } from '../design/support.js';

const report = (...replacements) => checkSite(parseSite(coldStoreSite(...replacements)));

describe('checkSite', () => {
  it('passes a sound site, with the figures of a hand calculation', () => {
    const { ok, circuits, zones } = report();
    expect(ok).toBe(true);
    expect([...circuits, ...zones].flatMap(faults)).toEqual([]);
    expect(circuits).toMatchObject([
      {
        id: 'garage',
        heatLoss: expect.closeTo(10.07, 2),
        expectedCurrent: expect.closeTo(935 / 230, 3),
      },
      { id: 'main', heatLoss: null, expectedCurrent: expect.closeTo(1410 / 230, 3) },
      { id: 'reserve' },
    ]);
    expect(zones).toMatchObject([
      { id: 'freezer', requiredOutput: 15, installedOutput: expect.closeTo(1410 / 46, 2) },
    ]);
  });

  it("judges Heatwarden's own control mode", () => {
    const control = 'control: ambient\n    points: { output: io.relay, ambient: io.t3 }';
    const { ok, circuits } = report(['control: external', control]);
    expect(ok).toBe(false);
    expect(faults(circuits[0])).toEqual(['error thermostat-sensor']);
  });

  it('sees that main and reserve read one sensor', () => {
    const { ok, zones } = report(['temperature: io.t2', 'temperature: io.t1']);
    expect(ok).toBe(false);
    expect(finding(zones[0], 'reserve-sensor').message).toContain('"io.t1"');
  });

  it('warns of a bus that cannot keep up, without failing', () => {
    const { ok, buses } = report(
      ['tcp: 127.0.0.1:5020', 'serial: /dev/ttyUSB0, baud: 1200'],
      ['buses:', 'poll: 100 ms\nbuses:'],
    );
    expect(ok).toBe(true);
    expect(buses.flatMap(faults)).toEqual(['warning bus-too-slow']);
  });

  it('adds up the cable of circuits that share an RCD', () => {
    const circuit = (id) =>
      `  ${id}: { application: pipe-frost, cable: { type: ECflex 10T, length: 140 }, rcd: { rating: 30, name: F1 } }\n`;
    const withCircuits = (ids) =>
      report(['circuits:\n', `circuits:\n${ids.map(circuit).join('')}`]).circuits[0];
    expect(faults(withCircuits(['a', 'b', 'c']))).toEqual([]);
    expect(finding(withCircuits(['a', 'b', 'c', 'd']), 'rcd-length').values).toEqual({
      length: 560,
      limit: 500,
    });
  });

  it("uses the site's units and its own cables", () => {
    const { circuits } = report(
      ['id: test', 'id: test, units: us'],
      [
        'circuits:',
        'cables:\n  Acme 5: { technology: constant-wattage, output: 1.5 W/ft }\ncircuits:',
      ],
      ['ECflex 18T', 'acme5'],
    );
    expect(finding(circuits[0], 'pipe-output').message).toMatch(
      /^The pipe needs 3.1 W\/ft, and the cable gives 1.5 W\/ft/,
    );
  });
});
