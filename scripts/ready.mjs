// Installs and builds whatever is missing or out of date, so that a fresh clone needs one command.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

if (!existsSync('node_modules/esbuild')) {
  console.error('Installing dependencies. SQLite may take a minute or two to compile.');
  execSync('npm ci --include=dev', { stdio: ['ignore', 2, 2] });
}

// An install with scripts off leaves SQLite uncompiled.
if (process.argv.includes('--sqlite') && !existsSync('node_modules/better-sqlite3/build/Release/better_sqlite3.node')) {
  execSync('npm rebuild better-sqlite3 --ignore-scripts=false', { stdio: ['ignore', 2, 2] });
}

if (process.argv.includes('--bench') && !existsSync('bench/node_modules'))
  execSync('npm ci --prefix bench --ignore-scripts', { stdio: ['ignore', 2, 2] });

const sources = ['package-lock.json', ...['cli', 'contract', 'scripts', 'src'].flatMap(filesIn)];
if (process.argv.includes('--force') || sources.some((path) => changedAt(path) > changedAt('dist/cli.js'))) {
  await import('./build.mjs');
}
