// Packs the built nodes for a stock Node-RED: `node scripts/pack-palette.js [FOLDER]`.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nodeRedSection, PALETTE_NAME } from './palette-manifest.js';

/** The folders of `src` that only the stand-alone service uses. They would pull in Node-RED. */
const SERVICE_ONLY = /^dist.src.(server|cli|demo|simulator|accounts)\b/;

const destination = resolve(process.argv[2] ?? '.');
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const project = JSON.parse(readFileSync('package.json', 'utf8'));

function dependenciesUsedIn(folder) {
  const code = readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith('.js'))
    .map((path) => readFileSync(join(folder, path), 'utf8'))
    .join('\n');
  const isUsed = ([name]) => new RegExp(`(from |import |\\()'${name}['/]`).test(code);
  return Object.fromEntries(Object.entries(project.dependencies).filter(isUsed));
}

/** The nodes' page. Node-RED's library shows it alone, so a link becomes the name of its file. */
function readme() {
  const page = readFileSync('docs/nodes.md', 'utf8');
  const plain = page.replace(/\[([^\]]+)\]\((?!https?:)([\w-]+\.md)[^)]*\)/g, '$1 (`docs/$2`)');
  return `${plain}\nThe files under \`docs\` come with this package.\n`;
}

const staging = mkdtempSync(join(tmpdir(), 'heatwarden-palette-'));
try {
  const isWanted = (path) =>
    !SERVICE_ONLY.test(path) && !/(\.d\.ts|package\.json|examples)$/.test(path);
  for (const folder of ['src', 'nodes']) {
    cpSync(join('dist', folder), join(staging, folder), { recursive: true, filter: isWanted });
  }
  cpSync('flows/examples', join(staging, 'examples'), { recursive: true });
  cpSync('LICENSE', join(staging, 'LICENSE'));
  cpSync('docs', join(staging, 'docs'), { recursive: true });
  writeFileSync(join(staging, 'README.md'), readme());

  const flow = JSON.parse(readFileSync('flows/heatwarden.json', 'utf8'));
  flow.find(({ type }) => type === 'heatwarden-site').siteFile = 'site.yaml';
  writeFileSync(join(staging, 'examples/Watch a site.json'), JSON.stringify(flow, null, 2));

  const manifest = {
    name: PALETTE_NAME,
    version: project.version,
    description: 'Node-RED nodes that size, watch and control electric heating cables',
    license: project.license,
    repository: project.repository,
    bugs: project.bugs,
    type: 'module',
    keywords: ['node-red', ...project.keywords],
    engines: project.engines,
    'node-red': nodeRedSection('nodes/'),
    dependencies: dependenciesUsedIn(staging),
  };
  writeFileSync(join(staging, 'package.json'), JSON.stringify(manifest, null, 2));
  const pack = ['pack', '--silent', '--pack-destination', destination];
  execFileSync('npm', pack, { cwd: staging, stdio: 'inherit' });
} finally {
  rmSync(staging, { recursive: true, force: true });
}
