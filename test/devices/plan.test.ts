import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultLimits } from '../../src/devices/layout.js';
import { planBlocks } from '../../src/devices/plan.js';
import { checkBuses } from '../../src/site/bus-report.js';
import { siteOf } from '../modbus/rig.js';

test('blocks hold every span whole, within the size and alignment of the device', () => {
  const span = fc.record({
    table: fc.constantFrom('input', 'holding', 'coil'),
    address: fc.nat(400),
    count: fc.constantFrom(1, 2, 4),
  });
  const limits = fc.record({
    maxRegisters: fc.integer({ min: 8, max: 125 }),
    maxGap: fc.nat(50),
    align: fc.constantFrom(1, 2, 4),
  });
  const property = fc.property(fc.array(span, { maxLength: 40 }), limits, (spans, given) => {
    const blocks = planBlocks(spans, { ...defaultLimits, ...given });
    expect(blocks.flatMap((block) => block.spans)).toHaveLength(spans.length);
    for (const { table, address, count, spans: served } of blocks) {
      expect(count).toBeLessThanOrEqual(table === 'coil' ? 2000 : given.maxRegisters);
      expect((address % given.align) + (count % given.align)).toBe(0);
      const inside = (part) =>
        part.address >= address && part.address + part.count <= address + count;
      expect(served.every((part) => part.table === table && inside(part))).toBe(true);
    }
  });
  fc.assert(property, { seed: 1 });
});

// 8 + 7 bytes and a gap of 3.5, of 10 bits at 9600 baud, take 19.3 ms; with the answer, 39.3 ms.
test.each([
  [1000, []],
  [900, ['bus-nearly-full']],
  [700, ['bus-too-slow']],
])('20 units at 9600 baud need 0.79 s, which at a poll of %d ms gives %j', (pollMs, rules) => {
  const units = Array.from({ length: 20 }, (_, index) => index + 1);
  const byUnit = (entry) => Object.fromEntries(units.map((unit) => [`u${unit}`, entry(unit)]));
  const site = siteOf({
    pollMs,
    buses: { riser: { serial: 'adapter' } },
    devices: byUnit((unit) => ({ bus: 'riser', unit, profile: 'xy-md02' })),
    circuits: byUnit((unit) => ({ temperature: `u${unit}.t1` })),
  });
  const [{ findings }] = checkBuses(site);
  expect(findings.map(({ rule }) => rule)).toEqual(rules);
  for (const { message } of findings) expect(message).toContain('about 0.79 s');
});
