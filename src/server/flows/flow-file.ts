import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../package.js';

export const FLOW_FILE = 'flows.json';

/** Puts the shipped flow into Node-RED's folder, unless it has one. */
export function prepareFlowFile(userFolder: string): void {
  const file = join(userFolder, FLOW_FILE);
  if (!existsSync(file)) copyFileSync(join(packageRoot, 'flows/heatwarden.json'), file);
}
