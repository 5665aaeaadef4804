// A loopback npm registry that serves the packages installed in this checkout.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Their installed folders are already built, and compiling SQLite again would take minutes. */
const ALREADY_BUILT = new Set(['better-sqlite3']);

export const installedModules = join(
  createRequire(import.meta.url).resolve('ws/package.json'),
  '../..',
);

function installedPackages(projectFolder) {
  const above = join(installedModules, '..');
  const lock = JSON.parse(readFileSync(join(projectFolder, 'package-lock.json'), 'utf8'));
  return Object.entries(lock.packages)
    .filter(([path, entry]) => path && !entry.inBundle && existsSync(join(above, path)))
    .map(([path]) => join(above, path))
    .map((folder) => ({ folder, ...JSON.parse(readFileSync(join(folder, 'package.json'))) }));
}

async function tarball({ folder, name, bundleDependencies, bundledDependencies }) {
  const leftOut = [
    ...((bundleDependencies ?? bundledDependencies) ? [] : ['./node_modules']),
    ...(ALREADY_BUILT.has(name) ? ['./binding.gyp', './deps', 'obj*', '*.a'] : []),
  ];
  const excludes = leftOut.map((pattern) => `--exclude=${pattern}`);
  const args = ['-c', '--hard-dereference', '-C', folder, ...excludes, '.'];
  const options = { encoding: 'buffer', maxBuffer: 2 ** 29 };
  return (await promisify(execFile)('tar', args, options)).stdout;
}

export async function startRegistry(projectFolder) {
  const packages = installedPackages(projectFolder);
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;

  function listing(name) {
    const versions = packages
      .filter((each) => each.name === name)
      .map((each) => {
        const dist = { tarball: `${url}/-/${packages.indexOf(each)}.tgz` };
        const scripts = ALREADY_BUILT.has(name) ? {} : each.scripts;
        return [each.version, { ...each, scripts, dist }];
      });
    if (versions.length === 0) return undefined;
    const tags = { latest: versions[0][0] };
    return JSON.stringify({ name, 'dist-tags': tags, versions: Object.fromEntries(versions) });
  }

  server.on('request', async (request, response) => {
    const [, index] = /^\/-\/(\d+)\.tgz$/.exec(request.url) ?? [];
    const name = decodeURIComponent(request.url.slice(1));
    const body = index ? await tarball(packages[index]) : listing(name);
    response.writeHead(body ? 200 : 404, { 'cache-control': 'max-age=3600' }).end(body);
  });
  return { url, stop: () => server.close().closeAllConnections() };
}
