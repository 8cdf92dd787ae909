// Writes a pack into a temporary folder and then renames that folder, so that a pack is never half written.
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { messageOf, SetupError } from '../setup/errors.js';
import { fileNames, type Pack } from './file-names.js';

/** A file manager adds the last two when the user looks at the pack. */
const REPLACEABLE: string[] = [...Object.values(fileNames), '.DS_Store', 'Thumbs.db'];

/** Gives the real path of a folder that is new, is empty, or has only an earlier pack. */
function replaceableFolder(path: string): string {
  const folder = existsSync(path) ? realpathSync(path) : resolve(path);
  mkdirSync(dirname(folder), { recursive: true });
  if (existsSync(folder)) {
    if (!statSync(folder).isDirectory()) throw new Error('it is a file. Name a folder.');
    if (folder === realpathSync('.') || statSync(folder).dev !== statSync(dirname(folder)).dev)
      throw new Error('the current folder or a mounted folder cannot be replaced. Name a new folder inside it.');
    const entries = readdirSync(folder, { withFileTypes: true });
    const isPack =
      entries.some(({ name }) => name === fileNames.collection) &&
      entries.every((entry) => entry.isFile() && REPLACEABLE.includes(entry.name));
    if (entries.length > 0 && !isPack) throw new Error('it has other files. Name a new or empty folder.');
  }
  accessSync(dirname(folder), constants.W_OK);
  return folder;
}

function orSetupError(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new SetupError(`Cannot write --out ${path}: ${messageOf(error)}`);
  }
}

/** Call this before the check, because a disposable booking can be used only once. */
export const requirePackFolder = (path: string): void => orSetupError(path, () => replaceableFolder(path));

function replaceFolder(folder: string, pack: Pack): void {
  const temporary = mkdtempSync(join(dirname(folder), '.roommatik-pack-'));
  const [fresh, earlier] = [join(temporary, 'new'), join(temporary, 'earlier')];
  try {
    mkdirSync(fresh);
    for (const part of Object.keys(fileNames) as (keyof Pack)[])
      writeFileSync(join(fresh, fileNames[part]), pack[part]);
    if (existsSync(folder)) renameSync(folder, earlier);
    renameSync(fresh, folder);
  } finally {
    if (existsSync(earlier) && !existsSync(folder)) renameSync(earlier, folder);
    rmSync(temporary, { recursive: true, force: true });
  }
}

export const writePack = (path: string, pack: Pack): void =>
  orSetupError(path, () => replaceFolder(replaceableFolder(path), pack));
