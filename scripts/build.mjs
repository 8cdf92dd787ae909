import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

const node = {
  outdir: 'dist',
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
};

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const SEPARATOR = `\n${'-'.repeat(80)}\n`;

/** The bundle must include the licences of the code in it. */
function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(`${folder}/${file}`, 'utf8'));
    if (texts.length === 0)
      texts.push(`This package has no licence file. Its author is ${author?.name ?? author ?? 'not named'}.`);
    return [`${name} ${version} (${license})`, ...texts].join('\n\n');
  });
}

/**
 * What `import ... from 'undici'` means inside the command. The library uses the whole package, unchanged.
 * Leaving out fetch, WebSocket, caches and mocks shortens the start. The V8 flags shorten the end:
 * Node would wait about 0.3 s at exit while V8 optimises undici's WebAssembly parser.
 */
const UNDICI_FOR_COMMAND = `
  import { setFlagsFromString } from 'node:v8';
  import connect from 'undici/lib/api/api-connect.js';
  import Dispatcher from 'undici/lib/dispatcher/dispatcher.js';
  export { default as buildConnector } from 'undici/lib/core/connect.js';
  export { default as errors } from 'undici/lib/core/errors.js';
  export { default as Client } from 'undici/lib/dispatcher/client.js';
  export { default as Pool } from 'undici/lib/dispatcher/pool.js';
  Dispatcher.prototype.connect = connect;
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
`;
const smallUndici = {
  name: 'small-undici',
  setup(bundler) {
    bundler.onResolve({ filter: /^undici$/ }, ({ path }) => ({ path, namespace: 'small-undici' }));
    bundler.onLoad({ filter: /^/, namespace: 'small-undici' }, () => ({
      contents: UNDICI_FOR_COMMAND,
      resolveDir: '.',
    }));
  },
};

/** The single file has no package beside it. Its version is fixed here, and importing `packageFile` fails the build. */
const withoutPackage = {
  name: 'without-package',
  setup(bundler) {
    bundler.onLoad({ filter: /src[\\/]setup[\\/]package\.ts$/ }, () => ({
      contents: `export const version = ${JSON.stringify(manifest.version)};`,
    }));
  },
};

rmSync('dist', { recursive: true, force: true });

// The library shares its dependencies with the vendor's application.
await build({ ...node, entryPoints: ['src/index.ts'], chunkNames: 'library/[name]-[hash]', packages: 'external' });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
  stdio: ['ignore', 2, 2],
});

const page = await build({
  entryPoints: [
    { in: 'src/console/page/main.tsx', out: 'console' },
    { in: 'src/console/page/styles/console.css', out: 'console' },
  ],
  outdir: 'dist/console',
  bundle: true,
  minify: true,
  format: 'esm',
  logLevel: 'warning',
  metafile: true,
});
const viewer = ['swagger-ui-bundle.js', 'swagger-ui-bundle.js.LICENSE.txt', 'swagger-ui.css'].map(
  (name) => `node_modules/swagger-ui-dist/${name}`,
);
for (const file of ['src/console/page/index.html', 'src/console/page/icon.svg', ...viewer])
  copyFileSync(file, `dist/console/${basename(file)}`);

// The commands bundle their dependencies, because loading them file by file made start-up slow.
const command = {
  ...node,
  // Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 400,
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  metafile: true,
};
const { metafile } = await build({
  ...command,
  entryPoints: { cli: 'cli/main.ts', 'analysis-thread': 'src/watch/analysis-thread.ts' },
  chunkNames: 'cli/[name]-[hash]',
  external: ['better-sqlite3', 'pg'],
  plugins: [smallUndici],
});
chmodSync('dist/cli.js', 0o755);
writeFileSync(
  'dist/THIRD-PARTY-LICENSES.txt',
  licencesOf([...Object.keys({ ...metafile.inputs, ...page.metafile.inputs }), ...viewer]).join(SEPARATOR),
);

const single = await build({
  ...command,
  entryPoints: ['cli/single-file.ts'],
  splitting: false,
  plugins: [smallUndici, withoutPackage],
  write: false,
});
const own = `roommatik-pms ${manifest.version} (${manifest.license})\n\n${readFileSync('LICENSE', 'utf8')}`;
const licences = [own, ...licencesOf(Object.keys(single.metafile.inputs))].join(SEPARATOR);
writeFileSync('dist/roommatik-check.mjs', `${single.outputFiles[0].text}\n${licences.replace(/^/gm, '// ')}\n`, {
  mode: 0o755,
});
