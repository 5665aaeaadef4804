// A building from nothing to a received alarm: on a phone's screen, and with the keyboard alone.
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  accessibilityViolations,
  chromiumPath,
  launchBrowser,
  openPage,
  PHONE,
} from '../support/browser.js';
import { cliPath } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { startProcess } from '../support/processes.js';
import { button, card, textOf } from './support.js';

const MOST_TABS = 120;
/** Each circuit's place on the two meters and on the contact module, and its probe. */
const WIRING = [
  ['Sprinkler main', 1, 1, 't1'],
  ['Bin store tap', 1, 3, 't3'],
  ['Roof tank feeds', 2, 1, 't4'],
  ['Gutter over the entrance', 2, 2],
  ['Showers hot water', 2, 3, 't5'],
];

describe.skipIf(!chromiumPath)('setting up the blank building', () => {
  let browser, demo, page, mishaps, dialog, building, phone;
  const api = async (path) =>
    (await page.request.get(new URL(`api/v1/${path}`, page.url()).href)).json();

  async function tabTo(target) {
    const element = await target.elementHandle();
    for (let tabs = 0; tabs < MOST_TABS; tabs++) {
      const key = await element.evaluate((wanted) => {
        const { activeElement: focused } = document;
        if (wanted === focused) return undefined;
        const isBehind =
          focused.compareDocumentPosition(wanted) === Node.DOCUMENT_POSITION_PRECEDING;
        return isBehind ? 'Shift+Tab' : 'Tab';
      });
      if (!key) return;
      await page.keyboard.press(key);
    }
    throw new Error(`The keyboard does not reach ${target}`);
  }

  async function press(target) {
    await tabTo(target);
    await page.keyboard.press('Enter');
  }

  async function type(scope, label, text) {
    await tabTo(scope.getByLabel(label, { exact: true }));
    await page.keyboard.type(text);
  }

  /** A list jumps to the entry that starts with what is typed. */
  async function choose(label, start) {
    await type(dialog, label, start);
    const chosen = dialog.getByLabel(label, { exact: true }).locator('option:checked');
    expect(await chosen.textContent()).toContain(start);
  }

  async function apply() {
    await press(button(dialog, 'Apply'));
    await dialog.waitFor({ state: 'detached' });
  }

  async function save() {
    await press(button(dialog, 'Save'));
    await apply();
  }

  async function lookOver() {
    expect(await accessibilityViolations(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  }

  const isAt = (step) => textOf(page.getByRole('heading', { level: 1 })).toBe(`Set-up: ${step}`);

  async function goOnTo(step) {
    await press(page.getByRole('link', { name: `Next: ${step}` }));
    await isAt(step);
  }

  beforeAll(async () => {
    demo = startProcess(process.execPath, [cliPath, 'demo', '--blank', '--port', '0']);
    browser = await launchBrowser();
    const [link] = await demo.waitForOutput(/http\S+code=\S+/);
    ({ page, mishaps } = await openPage(browser, link, { viewport: PHONE }));
    dialog = page.getByRole('dialog');
    building = page.getByRole('group', { name: 'The simulated building' });
    phone = page.getByRole('log', { name: 'The simulated phone' });
  });

  afterAll(() => Promise.all([browser?.close(), demo?.stop()]));

  it('leads from the schedule to the alarm for a cut cable', { timeout: 420_000 }, async () => {
    await isAt('Site');
    await type(page, 'Name', 'Mill Lane');
    await page.keyboard.press('Enter');
    await button(page, 'Apply').waitFor();
    await lookOver();
    await page.keyboard.press('Enter');

    await isAt('Connection');
    await type(page, 'Address', await building.locator('code').innerText());
    await lookOver();
    await page.keyboard.press('Enter');
    await press(button(page, 'Apply'));

    await isAt('Devices');
    await press(button(page, 'Scan for devices'));
    await textOf(page.getByRole('main')).toMatch(/Finished: 4 of/);
    await lookOver();
    await press(button(page, /^Add \d recognised devices/));
    await apply();
    await page.getByRole('button', { name: /^Add \d recognised/ }).waitFor({ state: 'detached' });
    for (const [unit, model] of [
      [3, 'R4DCB08'],
      [4, 'Waveshare Modbus RTU IO'],
    ]) {
      if ((await button(page, `Look and add: unit ${unit}`).count()) === 0) continue;
      await press(button(page, `Look and add: unit ${unit}`));
      await choose('Model', model);
      await lookOver();
      await save();
      await button(page, `Look and add: unit ${unit}`).waitFor({ state: 'detached' });
    }
    const { devices } = (await api('site/settings')).data;
    expect(Object.values(devices).map(({ unit, profile }) => `${unit} ${profile}`)).toEqual([
      '1 eastron-sdm630',
      '2 eastron-sdm630',
      '3 eletechsup-r4dcb08',
      '4 waveshare-io-8',
    ]);
    const deviceAt = (unit) => Object.keys(devices)[unit - 1];

    await goOnTo('Circuits');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      press(button(page, 'Download the schedule')),
    ]);
    const file = join(tempFolder(), download.suggestedFilename());
    await download.saveAs(file);
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      press(page.locator('input[type=file]')),
    ]);
    await chooser.setFiles(file);
    await textOf(card(page, 'Preview')).toMatch(/Sprinkler main.*Guess/);
    await lookOver();
    await press(button(page, 'Add 6 circuits'));
    await apply();
    await textOf(card(page, 'Circuits')).toContain('The site has 6 circuits');

    // Left here, it goes on where it was.
    await page.goto(new URL('#/', page.url()).href);
    await page.reload();
    await page.getByRole('link', { name: 'Open the set-up guide' }).waitFor();
    await lookOver();
    await press(page.getByRole('link', { name: 'Open the set-up guide' }));
    await isAt('Matching');

    await press(button(page, 'Match Cold water, car park'));
    await press(button(dialog, 'Find it by switching'));
    await press(button(dialog, 'On'));
    await press(button(dialog, `Use ${deviceAt(1)}.current-l2`));
    await press(button(dialog, `Use ${deviceAt(4)}.input2`));
    await lookOver();
    await press(button(dialog, 'Auto'));
    await choose('Temperature', `${deviceAt(3)}.t2`);
    await save();
    for (const [name, meter, line, probe] of WIRING) {
      await button(page, `Match ${name}`).waitFor();
      await press(button(page, `Match ${name}`));
      await choose('Current', `${deviceAt(meter)}.current-l${line}`);
      if (probe) await choose('Temperature', `${deviceAt(3)}.${probe}`);
      await choose('Thermostat', `${deviceAt(4)}.input${3 * (meter - 1) + line}`);
      await save();
      await button(page, `Change ${name}`).waitFor();
    }
    await lookOver();

    await goOnTo('Who is told');
    await press(button(page, 'Add: Phone'));
    // The suggestion on a real site is a public server, to which no test may send.
    await expect
      .poll(() => dialog.getByLabel('Address', { exact: true }).inputValue())
      .toMatch(/^http:\/\/127\.0\.0\.1:/);
    await save();
    await textOf(phone).toContain('[Mill Lane] Test message');
    await lookOver();

    await goOnTo('Proof');
    const hand = building.getByRole('group', { name: 'Switch of Cold water, car park' });
    await press(button(hand, 'On'));
    await press(button(page, 'Send a test alarm'));
    await textOf(phone).toMatch(/the code \d{6}/);
    const [, code] = /the code (\d+)/.exec(await phone.innerText());
    await type(page, 'Code from the message', code);
    await page.keyboard.press('Enter');
    await textOf(page.getByRole('row', { name: /Cold water, car park/ })).toMatch(
      /Yes Good readings.*Yes [\d.]+ A .*within the expected.*Yes A test alarm was delivered/,
    );
    await textOf(page.getByRole('navigation', { name: 'Steps' })).toMatch(/(\(done\).*){6}Proof/);
    await lookOver();
    await press(button(hand, 'Auto'));
    expect(await api('alarms')).toEqual([]);

    await press(button(page, 'Break something'));
    await choose('Cut a cable: where', 'Cold water');
    await press(button(dialog, 'Cut a cable'));
    await textOf(phone).toMatch(
      /Circuit failed.*Cold water, car park|Cold water, car park.*Circuit failed/i,
    );
    await press(page.getByRole('link', { name: 'Go to the overview' }));
    await textOf(card(page, 'Verdict')).toContain('Cold water, car park: circuit failed');
    await lookOver();
    expect((await api('alarms')).map(({ kind }) => kind)).toEqual(['circuit-failed']);
    expect(mishaps).toEqual([]);
  });
});
