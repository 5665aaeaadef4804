import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { errorMessage, InputError, type Problem } from '../input/problems.js';
import type { RunningSite } from '../service/running-site.js';
import { loadSite, parseSite, readSiteText } from '../site/load.js';
import { maskSecrets, unmaskSecrets } from '../site/secrets.js';
import { replaceKeepingPrevious } from '../store/files.js';
import { StorageError } from '../store/store.js';
import { HttpError } from './http/errors.js';

export interface SiteFileView {
  name: string;
  /** The file, with each secret that is written in it masked. */
  text: string;
  /** Send it back with a change, so that someone else's change is not overwritten. */
  revision: string;
}

function revisionOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/** Changes the site file of a running service. A file with mistakes never takes effect. */
export class SiteFile {
  constructor(
    private readonly file: string,
    private readonly running: RunningSite,
  ) {}

  view(): SiteFileView {
    const text = readSiteText(this.file);
    return { name: basename(this.file), text: maskSecrets(text), revision: revisionOf(text) };
  }

  problemsIn(edited: string): Problem[] {
    try {
      parseSite(unmaskSecrets(edited, readSiteText(this.file)), this.file);
      return [];
    } catch (error) {
      if (error instanceof InputError) return error.problems;
      throw error;
    }
  }

  /** Saves and applies a new text. The file that it replaces is kept, ending in `.previous`. */
  async replace(edited: string, revision: string): Promise<void> {
    const current = readSiteText(this.file);
    if (revision !== revisionOf(current)) {
      throw new HttpError(409, 'The site file has changed since you opened it. Load it again.');
    }
    const text = unmaskSecrets(edited, current);
    const site = parseSite(text, this.file);
    try {
      replaceKeepingPrevious(this.file, text);
    } catch (error) {
      throw new StorageError(`The site file could not be saved: ${errorMessage(error)}`);
    }
    await this.running.reload(site);
  }

  /** Applies the file as it is on disk. */
  async reload(): Promise<void> {
    await this.running.reload(() => loadSite(this.file));
  }
}
