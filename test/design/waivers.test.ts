import { describe, expect, it } from 'vitest';
import { checkText } from '../../src/cli/design/print-check.js';
import { sizeInstallation } from '../../src/design/index.js';
import { checkSite } from '../../src/site/design-report.js';
import { parseSite } from '../../src/site/load.js';

const siteWith = (waivers: string, insulation = '20 mm'): string => `site: { id: depot }
circuits:
  yard:
    application: pipe-frost
    cable: { type: ECflex 18T, length: 52 m }
    pipe: { size: DN50, length: 50 m, insulation: ${insulation} }
    setpoint: 5 °C
    minAmbient: -30 °C
    waivers: { ${waivers} }`;

describe('a waiver', () => {
  const waiver = 'pipe-output: Drained below -20 °C';

  it('keeps its finding on record, but not as a fault', () => {
    expect(checkSite(parseSite(siteWith(''))).ok).toBe(false);
    const report = checkSite(parseSite(siteWith(waiver)));
    expect(report.ok).toBe(true);
    expect(report.circuits[0].findings).toContainEqual(
      expect.objectContaining({ severity: 'error', waived: 'Drained below -20 °C' }),
    );
    const text = checkText(report, 'metric', false);
    expect(text).toMatch(
      /waived +The pipe needs .* Waived: Drained below -20 °C\. \[pipe-output\]/,
    );
    expect(text).toMatch(/0 errors, \d+ warnings?, 1 waived/);
  });

  it('is pointed out once there is nothing to waive', () => {
    const { findings } = checkSite(parseSite(siteWith(waiver, '80 mm'))).circuits[0];
    expect(findings.at(-1).message).toContain('pipe-output finds nothing now');
  });

  it('needs a rule and a reason', () => {
    expect(() => parseSite(siteWith('pipe-outpt: Why not'))).toThrow('Did you mean "pipe-output"?');
    expect(() => parseSite(siteWith('pipe-output: ""'))).toThrow(/waivers\.pipe-output.*empty/);
  });
});

it.each([
  ['general', 55],
  ['safety-shower', 25],
  ['unmixed', 40],
  ['healthcare', 43],
  ['laundry', 71],
])('sizes hot water for %s use at %d °C', (use, setpoint) => {
  const pipe = { size: 'DN20', length: '15 m', insulation: '30 mm' };
  expect(sizeInstallation('hot-water', { pipe, minAmbient: 15, use })).toMatchObject({ setpoint });
});
