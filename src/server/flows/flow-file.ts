import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '../../input/fields.js';
import { packageRoot } from '../../package.js';
import { replaceFile } from '../../store/files.js';
import { readJson } from './damaged-files.js';

export const FLOW_FILE = 'flows.json';
export const SHIPPED_FLOW = join(packageRoot, 'flows/heatwarden.json');

/** The flow that was shipped at the last start, to tell a user's changes from an upgrade's. */
const LAST_SHIPPED_FILE = '.flows.shipped.json';
/** A newer shipped flow, for a user who has changed theirs to compare with. */
const OFFERED_FILE = 'flows.new.json';

/** The editor adds empty defaults when it deploys, and where a node lies changes nothing. */
function matters([key, value]: [string, unknown]): boolean {
  const empty = value === '' || value === false || (Array.isArray(value) && value.length === 0);
  return !empty && key !== 'x' && key !== 'y';
}

function essence(flow: unknown): Map<unknown, unknown> {
  const nodes = Array.isArray(flow) ? flow.filter(isRecord) : [];
  return new Map(
    nodes.map((node) => [node.id, Object.fromEntries(Object.entries(node).filter(matters))]),
  );
}

function sameFlow(file: string, other: string): boolean {
  return isDeepStrictEqual(essence(readJson(file)), essence(readJson(other)));
}

export function isShippedFlow(userFolder: string): boolean {
  return sameFlow(join(userFolder, FLOW_FILE), SHIPPED_FLOW);
}

/** Installs the shipped flow, unless the user has changed theirs. Gives whether it replaced one. */
export function installShippedFlow(userFolder: string, shipped = SHIPPED_FLOW): boolean {
  const current = join(userFolder, FLOW_FILE);
  const lastShipped = join(userFolder, LAST_SHIPPED_FILE);
  const text = readFileSync(shipped);
  if (!existsSync(current)) replaceFile(current, text);
  if (sameFlow(lastShipped, shipped)) return false;

  const untouched = existsSync(lastShipped) && sameFlow(current, lastShipped);
  if (untouched) replaceFile(current, text);
  else if (!sameFlow(current, shipped)) replaceFile(join(userFolder, OFFERED_FILE), text);
  // Last, so that an upgrade that a power cut interrupts is made again.
  replaceFile(lastShipped, text);
  return untouched;
}

/** What to tell a user whose own flow was kept in an upgrade, until they have dealt with it. */
export function keptFlowNotice(userFolder: string, shipped = SHIPPED_FLOW): string | undefined {
  const offered = join(userFolder, OFFERED_FILE);
  if (!existsSync(offered) || sameFlow(join(userFolder, FLOW_FILE), shipped)) return undefined;
  return (
    'This version ships a new flow. Yours was kept, because you have changed it. ' +
    `Take what you need from ${offered}, then delete that file.`
  );
}
