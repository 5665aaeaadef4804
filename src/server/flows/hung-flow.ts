// After a hang, the flow that may have caused it must not run again by itself.
import { copyFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { replaceFile } from '../../store/files.js';
import { freeName } from './damaged-files.js';
import { FLOW_FILE, isShippedFlow, SHIPPED_FLOW } from './flow-file.js';

/** There while the process hangs, so also after it was killed for that. */
export const HANG_MARK = '.hung';
/** Holds the name under which a flow was set aside, until the next deploy. */
const SET_ASIDE_MARK = '.set-aside';
const CREDENTIALS_FILE = 'flows_cred.json';

/** The editor imports only files that end in `.json`. */
const asideName = (file: string): string => freeName(file.replace(/json$/, 'hung'), '.json');

export function hasHung(userFolder: string): boolean {
  return existsSync(join(userFolder, HANG_MARK));
}

/** Puts the shipped flow in place of a changed one. A power cut at any step loses neither. */
export function setHungFlowAside(userFolder: string): void {
  const current = join(userFolder, FLOW_FILE);
  if (!isShippedFlow(userFolder)) {
    const aside = asideName(current);
    replaceFile(aside, readFileSync(current));
    // The next deploy drops the credentials of the nodes that are gone.
    const credentials = join(userFolder, CREDENTIALS_FILE);
    if (existsSync(credentials)) copyFileSync(credentials, asideName(credentials));
    replaceFile(join(userFolder, SET_ASIDE_MARK), basename(aside));
    replaceFile(current, readFileSync(SHIPPED_FLOW));
  }
  rmSync(join(userFolder, HANG_MARK));
}

/** The name of the file that holds the user's flow, while the shipped one still stands in. */
export function setAsideFlow(userFolder: string): string | undefined {
  const mark = join(userFolder, SET_ASIDE_MARK);
  return existsSync(mark) && isShippedFlow(userFolder) ? readFileSync(mark, 'utf8') : undefined;
}

export function forgetSetAsideFlow(userFolder: string): void {
  rmSync(join(userFolder, SET_ASIDE_MARK), { force: true });
}
