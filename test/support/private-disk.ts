import { execFileSync, spawnSync } from 'node:child_process';
import { tempFolder } from './files.js';
import { startProcess } from './processes.js';

const UNSHARE = ['--map-root-user', '--mount'];

/** Linux lets any user mount a tmpfs that only their own processes see, unless it is set not to. */
export const canMountDisk =
  spawnSync('unshare', [...UNSHARE, 'mount', '-t', 'tmpfs', 'tmpfs', tempFolder()]).status === 0;
if (!canMountDisk) console.warn('Skipping the tests on a small disk: they need `unshare -rm`.');

/** A small real file system at `folder`, seen only by what runs through it. The caller must `close` it. */
export async function mountPrivateDisk() {
  const folder = tempFolder();
  const script = 'mount -t tmpfs -o size=8m tmpfs "$0" && echo mounted && exec cat';
  const holder = startProcess('unshare', [...UNSHARE, 'sh', '-c', script, folder]);
  await holder.waitForOutput(/mounted/);
  const enter = ['--target', `${holder.child.pid}`, '--user', '--mount', '--preserve-credentials'];
  const shell = (command) => execFileSync('nsenter', [...enter, 'sh', '-c', command, folder]);
  return {
    folder,
    start: (command, args) => startProcess('nsenter', [...enter, command, ...args]),
    copyIn: (source) => shell(`cp -a "${source}" "$0"`),
    fill: () => shell('cat /dev/zero >> "$0/filler" 2> /dev/null || true'),
    makeRoom: () => shell('rm "$0/filler"'),
    makeReadOnly: () => shell('mount -o remount,bind,ro "$0"'),
    close: () => holder.stop('SIGKILL'),
  };
}
