import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { accessibilityViolations, chromiumPath, launchBrowser, PHONE } from '../support/browser.js';
import { tempFile } from '../support/files.js';
import { startService } from '../support/service.js';
import { button, card, fill, openAs, textOf, visit } from './support.js';

const SCHEDULE = `Ref,Description,Board,Application,Cable,Length (m),Breaker,Pipe,Insulation (mm),Setpoint,Min ambient,Pipe length
TH 1,Yard main,DB-1,Pipe frost,ECflex 18T,approx 52,16A Type C,DN50,20,5,-30,50
TH 2,Freezer 1,DB-1,Freezer door,not known,,B10,,,,,
TH 3,Oil store,DB-2,Tank,ECflex 10T,20,B10,,,,,
TH 4,Bin store,DB-2,Pipe frost,ECflex 10T,20,B10,,,,,
TH 5,Spare,DB-2,,,,C16,,,,,
`;

describe.skipIf(!chromiumPath)('describing circuits on a phone', () => {
  let service, browser, page, mishaps;

  const dialog = () => page.getByRole('dialog');
  const circuits = async () => (await service.get('/api/v1/site/settings')).data.circuits;
  const upload = (text) => page.getByLabel('up to 10 MB').setInputFiles(tempFile('list.csv', text));
  async function apply(first?: string) {
    if (first) await button(dialog(), first).click();
    await button(dialog(), 'Apply').click();
    await dialog().waitFor({ state: 'detached' });
  }

  beforeAll(async () => {
    const site = {
      site: { id: 'depot' },
      circuits: { bins: { name: 'Bin store', application: 'pipe-frost' } },
    };
    [service, browser] = await Promise.all([startService(site), launchBrowser()]);
    ({ page, mishaps } = await openAs('admin', browser, service, { viewport: PHONE }));
  });
  afterEach(() => expect(mishaps).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), service?.stop()]));

  it('has a schedule reviewed, mended and added, and offers the changes of the next', async () => {
    await visit(page, 'setup/circuits');
    await upload(SCHEDULE);
    await textOf(card(page, 'Preview')).toMatch(
      /spare way.*about 52 m.*Guess "Freezer door" was taken for door frame.*Mistake.*"Tank".*Same name/,
    );
    expect(await accessibilityViolations(page)).toEqual([]);
    await button(page, 'Mend Oil store').click();
    await fill(dialog(), { Application: 'Pipe frost protection', 'Cable length': 'long' });
    await button(dialog(), 'Keep').click();
    await textOf(dialog().getByRole('alert')).toContain('long');
    await fill(dialog(), { 'Cable length': '30' });
    await button(dialog(), 'Keep').click();
    await button(page, 'Add 3 circuits').click();
    await apply();
    expect(Object.keys(await circuits())).toEqual(['bins', 'th-1', 'th-2', 'th-3']);
    expect((await circuits())['th-3'].cable).toEqual({ type: 'ECflex 10T', length: '30 m' });

    await textOf(card(page, 'Circuits')).toContain('4 circuits');
    await upload(SCHEDULE.replace('approx 52', '52'));
    await textOf(card(page, 'Preview')).toContain('The length is an estimate: no');
    await textOf(card(page, 'Preview')).toContain('Cable length: 20 m (now 30 m)');
    await fill(page, { 'What to do with Oil store': 'Leave as it is' });
    await button(page, 'Change 1 circuit').click();
    await apply();
    expect((await circuits())['th-1'].cable).toEqual({ type: 'ECflex 18T', length: '52 m' });
  });

  it('adds a circuit of which only the application is known', async () => {
    await button(page, 'Add a circuit').click();
    await fill(dialog(), { Application: 'Roof and gutter' });
    await apply('Save');
    expect((await circuits())['roof-gutter']).toEqual({ application: 'roof-gutter' });
  });

  it('changes what is installed, and waives a finding', async () => {
    await visit(page, 'circuits/th-1');
    await button(page, 'Change what is installed').click();
    await dialog().getByText('More details').click();
    await fill(dialog(), { Drawing: 'E-104', Notes: '<b>Behind</b> the gate' });
    await apply('Save');
    await textOf(card(page, 'What is installed')).toMatch(
      /ECflex 18T, 52.* m.*C16.*Board DB-1 Drawing E-104 <b>Behind<\/b> the gate.*not watched/,
    );

    await button(card(page, 'Design'), 'Waive').first().click();
    await fill(dialog(), { Reason: 'Drained in hard frost' });
    await apply('Save');
    await textOf(card(page, 'Design')).toMatch(/Waived\. The pipe needs.*Drained in hard frost/);
    await visit(page, 'maintenance');
    await textOf(card(page, 'Waived design findings')).toContain('Drained in hard frost');
    await textOf(card(page, 'Work list')).not.toContain('The pipe needs');
    const report = await service.request('GET', '/api/v1/reports/pre-season?format=html');
    expect(await report.text()).toContain('Waived: Drained in hard frost.');
  });

  it('keeps the calculator’s values, marks an outdated answer, and adds a floor', async () => {
    await visit(page, 'design');
    await button(page, 'Cold-store floor').click();
    await button(page, 'Calculate').click();
    await button(page, 'Add to the site').waitFor();
    await fill(page, { 'Floor area': '40' });
    await textOf(page.getByRole('main')).toContain('This answer is outdated');
    expect(await button(page, 'Add to the site').isDisabled()).toBe(true);
    await page.reload();
    expect(await page.getByLabel('Floor area').inputValue()).toBe('40');
    await button(page, 'Calculate').click();
    await button(page, 'Add to the site').click();
    await apply();
    await textOf(card(page, 'What is installed')).toContain('ECflex');
    const { zones } = (await service.get('/api/v1/site/settings')).data;
    expect(Object.values(zones)).toMatchObject([{ area: '40 m²', reserve: expect.any(String) }]);
  });
});
