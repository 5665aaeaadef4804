// The serial ports of this computer. They are looked up by name: none is opened.
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';

export interface SerialPortView {
  /** For the site file. A USB adapter gets the name that stays the same in any socket. */
  path: string;
  label: string;
}

/** USB adapters and the ports of common boards, on Linux and macOS. */
const PORT_NAME = /^(tty(USB|ACM|AMA|SC|RS485-|MOD|mxc|S)\d+|cu\.usb.+)$/;

function orElse<T>(read: () => T, otherwise: T): T {
  try {
    return read();
  } catch {
    return otherwise;
  }
}

/** Linux makes several ttyS whether or not there is hardware, and gives the empty ones type 0. */
function isPlaceholder(root: string, name: string): boolean {
  const type = orElse(() => readFileSync(join(root, 'sys/class/tty', name, 'type'), 'utf8'), '');
  return type.trim() === '0';
}

export function listSerialPorts(root = '/'): SerialPortView[] {
  const pathsIn = (folder: string): string[] =>
    orElse(() => readdirSync(join(root, folder)), [])
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((name) => join(root, folder, name));
  const target = (path: string): string => orElse(() => realpathSync(path), path);

  const adapters = pathsIn('dev/serial/by-id').map((path) => {
    const maker = basename(path)
      .replace(/^usb-|-if\d+.*$/g, '')
      .replaceAll('_', ' ');
    return { path, label: `${maker} (${basename(target(path))})` };
  });
  const named = new Set(adapters.map(({ path }) => target(path)));
  const others = pathsIn('dev')
    .filter((path) => PORT_NAME.test(basename(path)) && !named.has(target(path)))
    .filter((path) => !isPlaceholder(root, basename(path)))
    .map((path) => ({ path, label: basename(path) }));
  return [...adapters, ...others];
}
