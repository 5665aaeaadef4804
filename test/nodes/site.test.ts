import { existsSync } from 'node:fs';
import { join } from 'node:path';
import helper from 'node-red-node-test-helper';
import { afterEach, describe, expect, it } from 'vitest';
import diagnoseNode from '../../nodes/diagnose/heatwarden-diagnose.js';
import siteNode from '../../nodes/site/heatwarden-site.js';
import { tempFile, tempFolder } from '../support/files.js';
import { lastStatus, loadFlow } from '../support/nodes.js';
import { exampleSiteData, siteYaml, startSite } from '../support/site.js';

afterEach(() => helper.unload());

function loadOwnSite(siteText, dataFolder) {
  helper.settings({});
  return helper.load(
    [siteNode, diagnoseNode],
    [
      {
        id: 'site',
        type: 'heatwarden-site',
        siteFile: tempFile('site.yaml', siteText),
        dataFolder,
      },
      { id: 'diagnose', type: 'heatwarden-diagnose', site: 'site', wires: [] },
    ],
  );
}

describe('the site node', () => {
  it("serves the host's site when it names no file", async () => {
    const { running } = startSite();
    await loadFlow([], [], running);
    expect(helper.getNode('site').running).toBe(running);
  });

  it('opens a site file of its own, and lets go of the data folder on a redeploy', async () => {
    const dataFolder = tempFolder();
    for (let deploy = 0; deploy < 2; deploy++) {
      await loadOwnSite(siteYaml(exampleSiteData()), dataFolder);
      expect(helper.getNode('site').running.site.id).toBe('depot');
      await helper.unload();
    }
    expect(existsSync(join(dataFolder, 'heatwarden.db'))).toBe(true);
  });

  it('reports the mistakes of its file, and its nodes show that they have no site', async () => {
    await loadOwnSite('site: { id: depot }\npol: 2 s', tempFolder());
    expect(helper.getNode('site').error.firstCall.args[0]).toContain(
      'site.yaml:2:1: pol: unknown key',
    );
    expect(lastStatus('diagnose')).toMatchObject({ fill: 'red', text: 'no site' });
  });
});
