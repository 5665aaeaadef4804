import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { setDamagedFilesAside } from '../../src/server/flows/damaged-files.js';
import { installShippedFlow, keptFlowNotice } from '../../src/server/flows/flow-file.js';
import { tempFile, tempFolder } from '../support/files.js';
import { freePort } from '../support/processes.js';
import { prepareService, runService } from '../support/service.js';
import { exampleSiteData } from '../support/site.js';

const tab = { id: 'tab', type: 'tab' };
const read = { id: 'read', type: 'heatwarden-read', x: 1, y: 1, wires: [[]] };
const added = { id: 'notify', type: 'heatwarden-notify' };
const own = { id: 'own', type: 'debug' };

const shipped = (...nodes) => tempFile('heatwarden.json', JSON.stringify(nodes));
const flowIn = (folder, name = 'flows.json') =>
  JSON.parse(readFileSync(join(folder, name), 'utf8'));

function put(folder, name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(
    join(folder, name),
    typeof content === 'string' ? content : JSON.stringify(content),
  );
}

describe('an upgrade', () => {
  function upgraded(usersFlow, next = shipped(tab, read, added)) {
    const folder = tempFolder();
    installShippedFlow(folder, shipped(tab, read));
    if (usersFlow) put(folder, 'flows.json', usersFlow);
    const replaced = installShippedFlow(folder, next);
    return { folder, next, replaced, notice: keptFlowNotice(folder, next) };
  }

  it.each([
    ['never opened', undefined],
    [
      'only tidied and deployed',
      [
        { ...read, x: 9 },
        { ...tab, disabled: false, env: [] },
      ],
    ],
  ])('replaces a flow that was %s', (_, usersFlow) => {
    const { folder, replaced, notice } = upgraded(usersFlow);
    expect([replaced, notice, flowIn(folder)]).toEqual([true, undefined, [tab, read, added]]);
  });

  it.each([
    ['a node added', [tab, read, own]],
    ['a wire changed', [tab, { ...read, wires: [['tab']] }]],
    ['a node disabled', [tab, { ...read, d: true }]],
    ['everything deleted', []],
  ])('keeps a flow with %s, and says so', (_, usersFlow) => {
    const { folder, notice } = upgraded(usersFlow);
    expect(flowIn(folder)).toEqual(usersFlow);
    expect(notice).toMatch(/Yours was kept.*flows\.new\.json/);
    expect(flowIn(folder, 'flows.new.json')).toEqual([tab, read, added]);
  });

  it('says so until the offered flow is deleted', () => {
    const { folder, next } = upgraded([tab, read, own]);
    installShippedFlow(folder, next);
    expect(keptFlowNotice(folder, next)).toBeDefined();
    rmSync(join(folder, 'flows.new.json'));
    installShippedFlow(folder, next);
    expect(keptFlowNotice(folder, next)).toBeUndefined();
  });

  it('that ships the same flow says nothing', () => {
    const { folder, notice } = upgraded([tab, read, own], shipped(tab, read));
    expect([notice, flowIn(folder)]).toEqual([undefined, [tab, read, own]]);
  });
});

describe('a damaged file', () => {
  it.each(['', '[{"id": "a", "ty', '\0\0\0\0', '{}', '[1]'])('%j is set aside whole', (text) => {
    const folder = tempFolder();
    put(folder, 'flows.json', text);
    put(folder, 'flows.json.damaged', 'an earlier one');
    expect(setDamagedFilesAside(folder)).toHaveLength(1);
    expect(existsSync(join(folder, 'flows.json'))).toBe(false);
    expect(readFileSync(join(folder, 'flows.json.damaged-2'), 'utf8')).toBe(text);
  });

  it('gives way to the flow before the last deploy', () => {
    const folder = tempFolder();
    put(folder, 'flows.json', '[{');
    put(folder, '.flows.json.backup', [tab, own]);
    setDamagedFilesAside(folder);
    expect(flowIn(folder)).toEqual([tab, own]);
  });

  it('is not one that an editor saved with a byte-order mark', () => {
    const folder = tempFolder();
    put(folder, 'flows.json', `\uFEFF${JSON.stringify([tab])}\r\n`);
    expect(setDamagedFilesAside(folder)).toEqual([]);
  });

  it('does not keep the service from watching, whichever it is', async () => {
    const prepared = await prepareService(exampleSiteData(await freePort()));
    const folder = join(prepared.dataFolder, 'node-red');
    const damaged = [
      'flows.json',
      'flows_cred.json',
      'package.json',
      '.config.nodes.json',
      '.config.runtime.json',
      'context/global/global.json',
      'context/heatwarden-flow/flow.json',
    ];
    for (const name of damaged) put(folder, name, '{"cut": "sho');
    put(folder, 'context/heatwarden-flow/own.json', { count: 3 });

    const service = await runService(prepared);
    onTestFinished(() => service.stop());
    await service.waitUntilHealthy();
    for (const name of damaged) expect(service.output()).toContain(`${name} was damaged`);
    expect(flowIn(folder, 'context/heatwarden-flow/own.json')).toEqual({ count: 3 });
  });
});
