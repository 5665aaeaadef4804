import { join, resolve } from 'node:path';
import type { NodeAPI, NodeDef } from 'node-red';
import { errorMessage } from '../../src/input/problems.js';
import { loggerTo } from '../../src/service/log.js';
import { RunningSite } from '../../src/service/running-site.js';
import { loadSite } from '../../src/site/load.js';
import { lockDataFolder } from '../../src/store/folder-lock.js';
import { Store } from '../../src/store/store.js';
import { onClose, type SiteConfigNode } from '../support/node.js';

interface Config extends NodeDef {
  siteFile?: string;
  dataFolder?: string;
}

interface Settings {
  userDir?: string;
  /** The site of the `heatwarden run` that embeds this Node-RED. */
  heatwardenSite?: RunningSite;
}

function openOwnSite(node: SiteConfigNode, config: Config, userDir: string): RunningSite {
  if (!config.siteFile) throw new Error('Name a site file in this node');
  const site = loadSite(resolve(userDir, config.siteFile));
  const chosenFolder = config.dataFolder?.trim() ?? '';
  const dataFolder = resolve(userDir, chosenFolder || join('heatwarden', site.id));
  const store = Store.open(dataFolder);
  try {
    const unlock = lockDataFolder(dataFolder);
    const log = loggerTo(
      (level, text) => (level === 'info' ? node.log(text) : node.warn(text)),
      'info',
    );
    const running = new RunningSite({ site, store, log });
    onClose(node, async () => {
      await running.stop();
      store.close();
      unlock();
    });
    running.start();
    return running;
  } catch (error) {
    store.close();
    throw error;
  }
}

export default function register(RED: NodeAPI): void {
  RED.nodes.registerType('heatwarden-site', function (this: SiteConfigNode, config: Config) {
    RED.nodes.createNode(this, config);
    const { heatwardenSite, userDir = '.' } = RED.settings as Settings;
    try {
      const hosted = config.siteFile ? undefined : heatwardenSite;
      this.running = hosted ?? openOwnSite(this, config, userDir);
    } catch (error) {
      this.error(errorMessage(error));
    }
  });
}
