// Replaces a file in one step, so that it is complete even if the process is killed.
import { chmod, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';

/** Returns false, and writes nothing, if the path is a pipe or a device such as /dev/stdout. */
export async function replaceFile(path: string, text: string): Promise<boolean> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return false;
  // A symbolic link must stay a link.
  const target = existing ? await realpath(path) : path;
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    await writeFile(temporary, text, { flag: 'wx', mode: existing?.mode, flush: true });
    if (existing) await chmod(temporary, existing.mode);
    await rename(temporary, target);
    return true;
  } finally {
    await rm(temporary, { force: true });
  }
}
