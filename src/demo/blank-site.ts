// The site file of `demo --blank`, which says nothing of the building until the visitor does.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../input/problems.js';
import { BLANK_SITE, hasWatchedASite, provideSiteFile } from '../server/first-start.js';
import { replaceFile } from '../store/files.js';
import { lockDataFolder } from '../store/folder-lock.js';
import { Store } from '../store/store.js';

const SITE_FILE = 'blank-demo-site.yaml';
const ADDRESSES_FILE = 'blank-demo-addresses.txt';
const QUICK = `
# Quick polls and short delays, so that a visitor sees an alarm within seconds.
poll: 1 s
alarms: { delay: 3 s }
`;

/** The gateway and the phone get new ports at each start, so a site that is resumed follows them. */
function followAddresses(siteFile: string, noteFile: string, addresses: string[]): void {
  const earlier = existsSync(noteFile) ? readFileSync(noteFile, 'utf8').split('\n') : [];
  const text = readFileSync(siteFile, 'utf8').replace(
    /127\.0\.0\.1:\d+/g,
    (address) => addresses[earlier.indexOf(address)] ?? address,
  );
  replaceFile(siteFile, text);
  replaceFile(noteFile, addresses.join('\n'));
}

/** Gives the file's path. `addresses` are those of the simulated parts, as `host:port`. */
export function prepareBlankSite(dataFolder: string, addresses: string[]): string {
  const siteFile = join(dataFolder, SITE_FILE);
  if (!existsSync(siteFile) && hasWatchedASite(dataFolder)) {
    const message = "holds another site's data. Give the demo another --data, or none.";
    throw new InputError([{ file: dataFolder, message }]);
  }
  Store.open(dataFolder).close();
  provideSiteFile(siteFile, dataFolder, BLANK_SITE + QUICK);
  const unlock = lockDataFolder(dataFolder);
  try {
    followAddresses(siteFile, join(dataFolder, ADDRESSES_FILE), addresses);
  } finally {
    unlock();
  }
  return siteFile;
}
