import { describe, expect, it, onTestFinished } from 'vitest';
import { startReceiver } from '../notify/receivers.js';
import { accessibilityViolations, chromiumPath, launchBrowser, PHONE } from '../support/browser.js';
import { pymodbus, startPymodbus } from '../support/pymodbus.js';
import { startService } from '../support/service.js';
import { button, card, downloadBy, fill, openAs, PIPE_A, textOf, visit } from './support.js';

const [METER, SENSORS] = [1, 2];

describe.skipIf(!chromiumPath || !pymodbus)('setting up a panel on a phone', () => {
  it('leads from an address to a proven circuit, and only reads', async () => {
    const panel = await startPymodbus({ units: [METER, SENSORS], sparse: true });
    onTestFinished(() => panel.close());
    await panel.set(METER, 'input', 0, Array(0x160).fill(0));
    for (const address of [0, 2, 4]) await panel.setFloat(METER, 'input', address, 230);
    await panel.set(SENSORS, 'input', 300, [48, -12, 0, 0]);
    const phone = await startReceiver();
    const floor = { application: 'frost-heave' };
    const service = await startService({
      site: { id: 'depot', name: 'Depot' },
      poll: '500 ms',
      circuits: {
        pipe: {
          name: 'Loading bay',
          panel: 'DB-2, way 4',
          application: 'pipe-frost',
          cable: { type: 'ECflex 18T', length: '52 m' },
        },
        'floor-a': floor,
        'floor-b': floor,
      },
      notifications: { channels: { phone: { type: 'webhook', url: phone.url } } },
    });
    onTestFinished(() => service.stop());
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const { page, mishaps } = await openAs('admin', browser, service, { viewport: PHONE });
    const dialog = page.getByRole('dialog');
    const written = async () => (await service.get('/api/v1/site/settings')).data;

    async function looksRight() {
      expect(await accessibilityViolations(page)).toEqual([]);
      const overflows = (element) => element.scrollWidth > element.clientWidth;
      for (const element of await page.locator('html, dialog').all()) {
        expect(await element.evaluate(overflows)).toBe(false);
      }
    }
    async function save(scope = dialog) {
      await button(scope, 'Save').click();
      await button(scope, 'Apply').click();
      await dialog.waitFor({ state: 'detached' });
    }

    await visit(page, 'setup/connection');
    await fill(page, { Address: '127.0.0.1:99999' });
    await button(page, 'Save').click();
    await textOf(page.locator('.field-problem')).toContain('The port must be between 1 and 65535');
    await fill(page, { Address: panel.endpoint, 'Wait for a reply': '3 s' });
    await looksRight();
    await save(page);

    await button(page, 'Scan for devices').click();
    const found = page.getByRole('list', { name: 'Found on panel' });
    await textOf(found).toMatch(/Unit 1: Eastron SDM630.*Unit 2: Not recognised/);
    await looksRight();
    await button(page, 'Stop the scan').click();
    await textOf(card(page, 'Devices on panel')).toContain('Stopped: 2 of');
    await button(found, 'Look and add: unit 1').click();
    await textOf(dialog).toContain('voltage-l1 230 V');
    await fill(dialog, { Name: 'Meter' });
    await looksRight();
    await save();

    await button(found, 'Look and add: unit 2').click();
    await button(dialog, 'It is not in the list').click();
    await fill(dialog, {
      Address: '300',
      'Multiply by': '0.1',
      'Measured in': '°C',
      "Point's name": 't',
      'How many in a row': '2',
    });
    await dialog.getByRole('radio', { name: /^int16 ABCD 4\.8 °C/ }).check();
    await looksRight();
    await save();
    expect((await written()).devices).toEqual({
      meter: { bus: 'panel', unit: 1, profile: 'eastron-sdm630' },
      'panel-2': {
        bus: 'panel',
        unit: 2,
        points: {
          't{n}': { table: 'input', address: 300, type: 'int16', scale: 0.1, unit: '°C', count: 2 },
        },
      },
    });
    await looksRight();

    await visit(page, 'setup/matching');
    await textOf(page.locator('main')).toContain('3 of 3 circuits are not watched yet.');
    await looksRight();
    await button(page, 'Match Loading bay').click();
    await button(dialog, 'Find it by switching').click();
    await panel.setFloat(METER, 'input', 8, PIPE_A);
    await textOf(dialog).toContain('meter.current-l2 From 0 A to 4.07 A');
    await panel.setFloat(METER, 'input', 8, 0);
    await textOf(dialog).toContain('4.07 A, and back');
    await button(dialog, 'Use meter.current-l2').click();
    await dialog.getByLabel('Temperature', { exact: true }).selectOption('panel-2.t1');
    await textOf(dialog).toContain('Now 4.8 °C.');
    await looksRight();
    await save();
    expect((await written()).circuits.pipe.points).toEqual({
      current: 'meter.current-l2',
      voltage: 'meter.voltage-l2',
      power: 'meter.power-l2',
      energy: 'meter.energy-l2',
      temperature: 'panel-2.t1',
    });

    await button(page, 'Add a zone').click();
    await fill(dialog, {
      Name: 'Freezer',
      'Main circuit': 'floor-a',
      'Reserve circuit': 'floor-a',
    });
    await button(dialog, 'Save').click();
    await textOf(dialog.locator('.field-problem')).toContain('is already the main circuit');
    await fill(dialog, { 'Reserve circuit': 'floor-b' });
    await save();
    expect((await written()).zones).toEqual({
      freezer: { name: 'Freezer', main: 'floor-a', reserve: 'floor-b' },
    });

    await panel.setFloat(METER, 'input', 8, PIPE_A);
    await panel.setFloat(METER, 'input', 14, 935);
    await visit(page, 'setup/proof');
    await button(page, 'Send a test alarm').click();
    const testAlarm = () => phone.taken().find(({ event }) => event === 'message')?.text;
    await expect.poll(testAlarm).toContain('Loading bay');
    await fill(page, { 'Code from the message': /\d{6}/.exec(testAlarm())[0] });
    await page.keyboard.press('Enter');
    await textOf(card(page, 'Checklist')).toContain('1 of 3 circuits is proven.');
    await looksRight();
    const record = await downloadBy(page, button(page, 'Commissioning record (PDF)'));
    expect(record.name).toMatch(/^depot-commissioning-.*\.pdf$/);

    const adapter = `${service.folder}/adapter`;
    await visit(page, 'setup/connection');
    await button(page, 'Add a connection').click();
    await fill(dialog, {
      Kind: 'Serial port (RS-485)',
      Port: 'Type its path',
      Path: adapter,
      'Baud rate': '19200',
      Name: 'Riser',
    });
    await looksRight();
    await save();
    expect((await written()).buses.riser).toEqual({
      serial: adapter,
      baud: 19200,
      parity: 'none',
      stopBits: 1,
    });

    expect(await panel.writes()).toEqual([]);
    expect(mishaps).toEqual([]);
  }, 300_000);
});
