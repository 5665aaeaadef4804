import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from './files.js';
import { findPeer } from './peers.js';
import { startProcess, waitFor } from './processes.js';

/** Two pseudo-terminals joined by socat, behind links that outlast `unplug` and `plugIn`. */
export async function startPtyPair() {
  const folder = tempFolder();
  const [path, farPath] = [join(folder, 'adapter'), join(folder, 'device')];
  let socat;
  const pair = {
    path,
    farPath,
    async plugIn() {
      const ends = [path, farPath].map((link) => `pty,raw,echo=0,link=${link}`);
      socat = startProcess(findPeer('socat'), ends);
      await waitFor('the pseudo-terminals', () => existsSync(path) && existsSync(farPath));
    },
    unplug: () => socat.stop(),
  };
  await pair.plugIn();
  return pair;
}
