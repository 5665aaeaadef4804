import { dirname } from 'node:path';
import { isRecord } from '../input/fields.js';
import { MEGABYTE, readUserText } from '../input/text-file.js';
import { failWith, readYaml, type Environment } from '../input/yaml-document.js';
import { buildSite } from './build.js';
import type { Site } from './model.js';

export const MAX_SITE_FILE_BYTES = 16 * MEGABYTE;

/** Reads the text of a site file. Throws an InputError that lists every mistake with its line. */
export function parseSite(
  text: string,
  file = 'site.yaml',
  environment: Environment = process.env,
): Site {
  const document = readYaml(text, file, environment);
  if (!isRecord(document.data)) {
    const message = 'this is not a site file. "heatwarden init" writes one to start from.';
    return failWith(document, [{ path: [], message }]);
  }
  const site = buildSite(document.data, dirname(file));
  if (site.ok && document.problems.length === 0) return site.value;
  return failWith(document, site.ok ? [] : site.mistakes);
}

export function readSiteText(file: string): string {
  return readUserText(file, MAX_SITE_FILE_BYTES);
}

export function loadSite(file: string, environment: Environment = process.env): Site {
  return parseSite(readSiteText(file), file, environment);
}
