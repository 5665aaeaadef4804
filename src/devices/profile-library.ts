import { readdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { errorCode, errorMessage, InputError } from '../input/problems.js';
import { unknownName } from '../input/suggest.js';
import type { Validated } from '../input/validate.js';
import { under } from './layout.js';
import { layoutOf, readParameters, readProfile, type Layout, type Profile } from './profile.js';

const SHIPPED_FOLDER = fileURLToPath(new URL('profiles', import.meta.url));
const PROFILE_FILE = /^[^.].*\.ya?ml$/i;

/** The shipped profiles and the user's own, by id. A file is read when it is first used. */
export class ProfileLibrary {
  /** The user's files and folders. */
  readonly ownPaths: string[] = [];

  private readonly files = new Map<string, string>();
  private readonly profiles = new Map<string, Profile>();
  private readonly layouts = new Map<string, Layout>();
  private readonly broken = new Set<string>();

  constructor(ownPaths: readonly string[] = []) {
    for (const path of [SHIPPED_FOLDER, ...ownPaths]) this.add(path);
  }

  /** Adds a file, or a folder's files. A profile replaces an earlier one of the same name. */
  add(path: string): void {
    try {
      const names = statSync(path).isDirectory() ? readdirSync(path) : undefined;
      const files = names
        ?.filter((name) => PROFILE_FILE.test(name))
        .map((name) => join(path, name));
      for (const file of files ?? [path]) this.files.set(basename(file, extname(file)), file);
      if (path !== SHIPPED_FOLDER) this.ownPaths.push(path);
    } catch (error) {
      const missing = errorCode(error) === 'ENOENT';
      throw new InputError(missing ? `there is no file or folder ${path}` : errorMessage(error));
    }
  }

  ids(): string[] {
    return [...this.files.keys()].sort();
  }

  /** Throws an InputError if there is no such profile, or if its file has mistakes. */
  get(id: string): Profile {
    const file = this.files.get(id);
    if (file === undefined) throw new InputError(this.unknownProfile(id));
    const profile = this.profiles.get(id) ?? readProfile(file);
    this.profiles.set(id, profile);
    return profile;
  }

  /** By id, without those whose files have mistakes. */
  readable(): Map<string, Profile> {
    const profiles = new Map<string, Profile>();
    for (const id of this.ids()) {
      try {
        profiles.set(id, this.get(id));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return profiles;
  }

  /** People type the model without its maker. */
  private unknownProfile(id: string): string {
    const bare = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, '');
    const alike = this.ids().filter((known) => bare(known).includes(bare(id)));
    if (alike.length === 0) return unknownName('profile', id, this.ids());
    return `unknown profile "${id}". Did you mean "${alike.join('" or "')}"?`;
  }

  /**
   * The profile with a device's parameters; mistakes have paths within the device.
   * Those in a profile's own file are given once, however many devices use it.
   */
  layout(id: string, parameters: Record<string, unknown> = {}): Validated<Layout> {
    if (this.broken.has(id)) return { ok: false, mistakes: [] };
    const key = JSON.stringify([id, parameters]);
    const known = this.layouts.get(key);
    if (known) return { ok: true, value: known };
    try {
      const profile = this.get(id);
      const values = readParameters(profile, parameters);
      if (!values.ok) return { ok: false, mistakes: under(['parameters'], values.mistakes) };
      const layout = layoutOf(profile, values.value);
      this.layouts.set(key, layout);
      return { ok: true, value: layout };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (this.files.has(id)) this.broken.add(id);
      const messages = error.message.split('\n');
      return { ok: false, mistakes: messages.map((message) => ({ path: ['profile'], message })) };
    }
  }
}
