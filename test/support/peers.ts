import { peers } from '../../scripts/peers.js';

/**
 * The path of a real peer (for Python modules, of the interpreter that has them).
 * Use it with `describe.skipIf(!path)`. In CI a missing peer is an error, not a skip.
 */
export function findPeer(name) {
  const path = peers[name].find();
  if (path) return path;
  const advice = `sudo apt-get install ${peers[name].packages.join(' ')}`;
  if (process.env.CI === 'true') throw new Error(`${name} is missing: ${advice}`);
  console.warn(`Skipping the tests that need ${name}. To get it: ${advice}`);
  return undefined;
}
