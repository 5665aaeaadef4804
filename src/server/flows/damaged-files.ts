// A power cut can leave any of Node-RED's files empty or cut short, and then it runs no flow.
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isRecord } from '../../input/fields.js';
import { replaceFile } from '../../store/files.js';

const OWN_FILES = /^(flows(_cred)?|package|\.config\..+|\.sessions)\.json$/;

/** Undefined when the file is missing or holds no JSON. */
export function readJson(file: string): unknown {
  if (!existsSync(file)) return undefined;
  const text = readFileSync(file, 'utf8');
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

export function isFlow(content: unknown): boolean {
  return Array.isArray(content) && content.every((node) => isRecord(node) && 'id' in node);
}

function jsonFiles(userFolder: string): string[] {
  const own = readdirSync(userFolder).filter((name) => OWN_FILES.test(name));
  const context = existsSync(join(userFolder, 'context'))
    ? readdirSync(join(userFolder, 'context'), { recursive: true, encoding: 'utf8' })
    : [];
  const stored = context.filter((name) => name.endsWith('.json'));
  return [...own, ...stored.map((name) => join('context', name))];
}

export function freeName(stem: string, extension = ''): string {
  let name = stem + extension;
  for (let count = 2; existsSync(name); count++) name = `${stem}-${count}${extension}`;
  return name;
}

/** Node-RED keeps the version before the last deploy beside a file. */
function earlierVersion(file: string): string {
  const name = basename(file);
  return join(dirname(file), `${name.startsWith('.') ? '' : '.'}${name}.backup`);
}

/** Sets damaged files aside, brings back their earlier versions, and says what it did. */
export function setDamagedFilesAside(userFolder: string): string[] {
  return jsonFiles(userFolder).flatMap((name) => {
    const file = join(userFolder, name);
    const isSound = name === 'flows.json' ? isFlow : isRecord;
    if (isSound(readJson(file))) return [];

    const aside = freeName(`${file}.damaged`);
    renameSync(file, aside);
    const notice = `${name} was damaged, and is set aside as ${aside}.`;
    const earlier = earlierVersion(file);
    if (!isSound(readJson(earlier))) return `${notice} A fresh one takes its place.`;
    replaceFile(file, readFileSync(earlier));
    return `${notice} The version before its last change takes its place.`;
  });
}
