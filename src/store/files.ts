import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';

/** Writes a file so that a power cut leaves either the old content or the new. */
export function replaceFile(file: string, content: string | Buffer, mode = 0o600): void {
  const draft = `${file}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, content, { mode, flush: true });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Replaces a user's file through any symlink, with its mode, and keeps the old one as `.previous`. */
export function replaceKeepingPrevious(file: string, text: string): void {
  const target = realpathSync(file);
  const { mode } = statSync(target);
  replaceFile(`${target}.previous`, readFileSync(target), mode);
  replaceFile(target, text, mode);
}
