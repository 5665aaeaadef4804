// What Node-RED needs to know of our nodes, for the embedded editor and the palette package alike.
import { readdirSync } from 'node:fs';
import { posix, sep } from 'node:path';

export const PALETTE_NAME = 'node-red-contrib-heatwarden';

/** The `node-red` section of a package.json. `prefix` leads from that file to the built nodes. */
export function nodeRedSection(prefix) {
  const forms = readdirSync('nodes', { recursive: true })
    .filter((path) => path.endsWith('.html'))
    .map((path) => path.replaceAll(sep, '/'))
    .sort();
  const entries = forms.map((path) => [
    posix.basename(path, '.html'),
    prefix + path.replace(/\.html$/, '.js'),
  ]);
  return { version: '>=4.1.0', nodes: Object.fromEntries(entries) };
}
