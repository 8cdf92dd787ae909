import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The package finds itself by name, which works from the source and from the bundle alike.
const manifest = createRequire(import.meta.url).resolve('roommatik-pms/package.json');

/** The path of a file that ships in the package. */
export const packageFile = (path: string): string => join(dirname(manifest), path);

export const version: string = JSON.parse(readFileSync(manifest, 'utf8')).version;
