// Changes by key, as forms make them. They become a new text, which takes the editor's way from there.
import { applyEdits, mergeData, type Edit } from '../input/data-edits.js';
import { isRecord } from '../input/fields.js';
import { dataAsWritten } from '../input/yaml-document.js';
import { rewriteYaml } from '../input/yaml-rewrite.js';
import { someOf } from '../lists/some-of.js';
import type { RunningSite } from '../service/running-site.js';
import { gainsOf, isSection, listChanges, lossesOf, type KeyChange } from '../site/changes.js';
import { HttpError } from './http/errors.js';
import type { SiteFile, SiteFileView } from './site-file.js';

export interface SiteSettings {
  revision: string;
  /** The site file as it is written, with its secrets masked. A mask may be sent back. */
  data: Record<string, unknown>;
}

export interface EditRequest {
  /** Of the settings that the edits began from. */
  revision: string;
  edits: Edit[];
  /** The revision of a conflict that has been seen. The edits then win over it. */
  overrule?: string;
}

export interface EditPreview {
  changes: KeyChange[];
  /** What will begin, in sentences. */
  effects: string[];
  losses: string[];
  /** Someone else has changed the same keys meanwhile. `changes` starts from their values. */
  conflict: { revision: string; message: string } | null;
}

const REMEMBERED_REVISIONS = 30;
const MOST_NAMED = 5;
const NOT_IN_EFFECT =
  'The site file on disk has changes that do not run yet. They will take effect as well.';

interface Draft extends Pick<EditPreview, 'changes' | 'conflict'> {
  file: SiteFileView;
  text: string;
}

export class SiteEdits {
  /** The texts that forms were filled from, to tell one admin's changes from another's. */
  private readonly handedOut = new Map<string, string>();

  constructor(
    private readonly siteFile: SiteFile,
    private readonly running: RunningSite,
  ) {}

  settings(): SiteSettings {
    const { text, revision } = this.view();
    const data = dataAsWritten(text);
    return { revision, data: isRecord(data) ? data : {} };
  }

  /** Throws an InputError that lists each mistake with its key. */
  preview(request: EditRequest): EditPreview {
    const { file, text, changes, conflict } = this.draft(request);
    const [before, after] = [this.running.site, this.siteFile.read(text)];
    const losses = [...(file.inEffect ? [] : [NOT_IN_EFFECT]), ...lossesOf(before, after)];
    return { changes, effects: gainsOf(before, after), losses, conflict };
  }

  async apply(request: EditRequest, by: string): Promise<SiteSettings> {
    const { file, text, conflict } = this.draft(request);
    if (conflict && conflict.revision !== request.overrule) {
      throw new HttpError(409, conflict.message);
    }
    if (text !== file.text || !file.inEffect) await this.siteFile.replace(text, file.revision, by);
    return this.settings();
  }

  private view(): SiteFileView {
    const file = this.siteFile.view();
    this.handedOut.delete(file.revision);
    this.handedOut.set(file.revision, file.text);
    const [oldest = ''] = this.handedOut.keys();
    if (this.handedOut.size > REMEMBERED_REVISIONS) this.handedOut.delete(oldest);
    return file;
  }

  private draft({ revision, edits }: EditRequest): Draft {
    const file = this.view();
    const baseText = this.handedOut.get(revision);
    const current = dataAsWritten(file.text);
    const base =
      baseText === undefined || baseText === file.text ? current : dataAsWritten(baseText);
    const { data, clashes } = mergeData(base, applyEdits(base, edits), current, isSection);

    const keys = clashes.map((path) => path.join('.'));
    const what = baseText === undefined ? 'the site file' : someOf(keys, MOST_NAMED);
    const { lastSave } = this.siteFile;
    const lastly =
      lastSave?.revision === file.revision ? ` It was last saved by ${lastSave.by}.` : '';
    const message = `Since you began, ${what} has been changed.${lastly}`;
    return {
      file,
      text: rewriteYaml(file.text, data),
      changes: listChanges(current, data),
      conflict: what === '' ? null : { revision: file.revision, message },
    };
  }
}
