// Puts a request together from a file and flags, and traces its mistakes back to them.
import { Option } from 'commander';
import { isRecord } from '../../input/fields.js';
import { InputError, type Problem } from '../../input/problems.js';
import { MEGABYTE, readUserText } from '../../input/text-file.js';
import { failWith, readYaml, type YamlDocument } from '../../input/yaml-document.js';
import type { Flag } from './flags.js';

type Keys = Record<string, unknown>;

export interface GatheredRequest {
  request: Keys;
  locate: (problem: Problem) => Problem;
}

function readRequestFile(file: string): YamlDocument & { data: Keys } {
  const document = readYaml(readUserText(file, MEGABYTE), file, process.env);
  const { data } = document;
  if (isRecord(data) && document.problems.length === 0) return { ...document, data };
  const mistake = { path: [], message: 'must hold keys and values, such as "minAmbient: -20 °C"' };
  return failWith(document, isRecord(data) ? [] : [mistake]);
}

/** A flag for the pipe applies to every segment. */
function setKey(target: unknown, [key = '', ...rest]: string[], value: unknown): void {
  if (Array.isArray(target)) {
    for (const segment of target) setKey(segment, [key, ...rest], value);
  } else if (isRecord(target) && rest.length === 0) {
    target[key] = value;
  } else if (isRecord(target)) {
    setKey((target[key] ??= {}), rest, value);
  }
}

export function gatherRequest(
  flags: readonly Flag[],
  options: Keys,
  file?: string,
): GatheredRequest {
  const document = file === undefined ? undefined : readRequestFile(file);
  const request = document?.data ?? {};
  const known = flags.map(([syntax, key]) => {
    const option = new Option(syntax);
    return { key, name: option.long, value: options[option.attributeName()] };
  });
  for (const { key, value } of known)
    if (value !== undefined) setKey(request, key.split('.'), value);

  const locate = ({ key = '', message }: Problem): Problem => {
    const plainKey = key.replace(/\.\d+/g, '');
    const flag = known.find((each) => each.key === plainKey);
    if (document && flag?.value === undefined)
      return document.locate({ path: key.split('.'), message });
    const inner = known.find((each) => each.key.startsWith(`${plainKey}.`));
    return { key: (flag ?? inner)?.name ?? key, message };
  };
  return { request, locate };
}

/** Runs `size`, with its mistakes named by flag or by line. */
export function withPlaces<T>({ request, locate }: GatheredRequest, size: (request: Keys) => T): T {
  try {
    return size(request);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map(locate)) : error;
  }
}
