import { expect } from 'vitest';
import { openPage } from '../support/browser.js';
import { startPymodbus } from '../support/pymodbus.js';
import { exampleSiteData } from '../support/site.js';

export const PASSWORD = 'correct horse battery';
// By their labels at 230 V: 935 W and 1410 W.
export const PIPE_A = 4.07;
export const FLOOR_A = 6.13;

const METER = 1;
const IO = 2;

/** The example site's meter and I/O module on pymodbus, with the pipe and the main floor heating. */
export async function startPanel() {
  const server = await startPymodbus({ units: [METER, IO] });
  const panel = {
    server,
    setCurrent: (phase, amperes) => server.setFloat(METER, 'input', 4 + 2 * phase, amperes),
    setTemperature: (input, celsius) => server.set(IO, 'input', input - 1, celsius * 10),
    breakSensor: (input) => server.set(IO, 'input', input - 1, 0x8000),
    setInsulation: (megohms) => server.setFloat(IO, 'input', 10, megohms, 'CDAB'),
    relay: async () => (await server.get(IO, 'coil', 0))[0],
    siteData: () => ({
      ...exampleSiteData(server.port),
      poll: '200 ms',
      history: { interval: '1 s' },
      alarms: { delay: '1 s' },
    }),
  };
  for (const address of [0, 2, 4]) await server.setFloat(METER, 'input', address, 230);
  await panel.setCurrent(1, PIPE_A);
  await panel.setCurrent(2, FLOOR_A);
  await server.set(IO, 'input', 0, [48, 49, 49]);
  await server.set(IO, 'discrete', 0, 1);
  await panel.setInsulation(1500);
  return panel;
}

export function button(scope, name) {
  return scope.getByRole('button', { name, exact: typeof name === 'string' });
}

export function card(page, title) {
  return page.getByRole('region', { name: title, exact: true });
}

/** For `await textOf(locator).toContain(…)`, which waits until it holds. */
export function textOf(locator) {
  return expect.poll(async () => (await locator.allInnerTexts()).join(' ').replace(/\s+/g, ' '));
}

/** Fills in fields by their labels. */
export async function fill(scope, values) {
  for (const [label, value] of Object.entries(values)) {
    const field = scope.getByLabel(label, { exact: true });
    const isList = await field.evaluate(({ tagName }) => tagName === 'SELECT');
    await (isList ? field.selectOption({ label: value }) : field.fill(value));
  }
}

/** Fills in the open dialog, presses one of its buttons and waits for it to close. */
export async function answer(page, submit, values = {}) {
  const dialog = page.getByRole('dialog');
  await fill(dialog, values);
  await button(dialog, submit).click();
  await dialog.waitFor({ state: 'detached' });
}

export async function signIn(page, name, password = PASSWORD) {
  await fill(page, { Name: name, Password: password });
  await button(page, 'Sign in').click();
}

/** Makes a user who is named after the role, and opens a page that is signed in as them. */
export async function openAs(role, browser, service, options) {
  await service.post('/api/v1/users', { name: role, role, password: PASSWORD });
  const opened = await openPage(browser, service.url, options);
  await signIn(opened.page, role);
  await card(opened.page, 'Verdict').waitFor();
  return opened;
}

/** Goes to a route of the app and waits until all of it has loaded. */
export async function visit(page, route) {
  await page.evaluate(async (hash) => {
    location.hash = hash;
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  }, `#/${route}`);
  await page.waitForFunction(
    () => document.querySelector('.page') && !document.querySelector('.spinner'),
  );
}

/** The name and the path of the file that pressing a button saves. */
export async function downloadBy(page, trigger) {
  const [download] = await Promise.all([page.waitForEvent('download'), trigger.click()]);
  return { name: download.suggestedFilename(), path: await download.path() };
}
