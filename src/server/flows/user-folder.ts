import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { errorMessage } from '../../input/problems.js';
import { replaceFile } from '../../store/files.js';
import { isFlow, readJson, setDamagedFilesAside } from './damaged-files.js';
import { FLOW_FILE, installShippedFlow, isShippedFlow, SHIPPED_FLOW } from './flow-file.js';
import { hasHung, setAsideFlow, setHungFlowAside } from './hung-flow.js';

/** More than Node-RED writes as it starts. */
const PROBE_BYTES = 64 * 1024;

export interface UserFolder {
  /** Node-RED must not try to write, as it does not start if that fails. */
  readOnly: boolean;
  flowFile: string;
  /** What an admin should know about this start. */
  notices: string[];
  /** The file that holds the user's flow, if the shipped one runs because theirs hung. */
  setAsideAs?: string;
}

function requireRoom(folder: string): void {
  const probe = join(folder, '.probe');
  replaceFile(probe, Buffer.alloc(PROBE_BYTES));
  rmSync(probe);
}

function holdsFlow(file: string): boolean {
  try {
    return isFlow(readJson(file));
  } catch {
    return false;
  }
}

/** Gets Node-RED's folder into a state from which a flow will run, whatever the disk's state. */
export function prepareUserFolder(folder: string, log: Logger): UserFolder {
  const notices: string[] = [];
  const flowFile = join(folder, FLOW_FILE);
  const hung = hasHung(folder);
  if (hung) notices.push('Heatwarden hung before this start, and had to be ended.');
  try {
    mkdirSync(folder, { recursive: true });
    requireRoom(folder);
    notices.push(...setDamagedFilesAside(folder));
    if (installShippedFlow(folder)) log.info("The flow was replaced by this version's");
    if (hung) setHungFlowAside(folder);
    return { readOnly: false, flowFile, notices, setAsideAs: setAsideFlow(folder) };
  } catch (error) {
    notices.push(
      `Changes to the flow are not saved until a restart on a sound disk: ${errorMessage(error)}`,
    );
    const shipped = { readOnly: true, flowFile: SHIPPED_FLOW, notices };
    if (!holdsFlow(flowFile)) {
      notices.push(`${flowFile} cannot be read, so the shipped flow runs.`);
      return shipped;
    }
    if (hung && !isShippedFlow(folder)) return { ...shipped, setAsideAs: FLOW_FILE };
    return { readOnly: true, flowFile, notices, setAsideAs: setAsideFlow(folder) };
  }
}
