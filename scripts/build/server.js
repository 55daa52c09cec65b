import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { BUNDLED } from '../bundled.js';
import { root } from '../root.js';
import { sourcesIn } from './fingerprint.js';
import { noticesFor } from './notices.js';

const dist = path.join(root, 'dist');

const WORKERS = {
  'sqlite-worker': 'db/engine/dialects/sqlite/worker.ts',
  'models-worker': 'server/readers/models/worker.ts',
};
const LIBRARY = 'db/library/index.ts';

/** Optional packages that Sequelize and pg name, and that Rowsmith never has them load. */
const NOT_INSTALLED = ['pg-hstore', 'pg-native'];

const SCHEMA = 'dist/rowsmith.schema.json';

/** Runs the code that checks rowsmith.json, so that the schema cannot differ from it. */
async function writeSchema(build, common) {
  const outfile = path.join(root, `.cache/build/config-${process.pid}.mjs`);
  await build({ ...common, entryPoints: ['db/model/catalog/config.ts'], outfile, format: 'esm', write: true });
  const { configJsonSchema } = await import(pathToFileURL(outfile).href).finally(() => rmSync(outfile));
  writeFileSync(path.join(root, SCHEMA), `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
}

/** One function, which server/doors/cli/launch.ts compiles and calls. Each of its modules still runs only when it is imported. */
function programOptions() {
  const { dependencies } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  return {
    entryPoints: ['server/doors/cli/main.ts'],
    outfile: path.join(dist, 'program.cjs'),
    format: 'cjs',
    packages: 'bundle',
    external: [...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)), ...NOT_INSTALLED],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'programUrl' },
    banner: { js: '(function (require, programUrl) {"use strict";' },
    footer: { js: '})' },
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
  };
}

/** Renamed into place, so that a process starting meanwhile never reads half a file. */
function put({ path: file, text }) {
  const temporary = `${file}.${process.pid}`;
  writeFileSync(temporary, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  renameSync(temporary, file);
}

async function buildAll(build, common) {
  const [program, ...others] = await Promise.all([
    build({ ...common, ...programOptions() }),
    build({ ...common, entryPoints: WORKERS, outdir: dist, format: 'esm' }),
    // One file for `import` and `require`, so that an application that uses both has one copy of its state.
    // It never opens connections of its own, so it has no use for the place of the SQLite worker.
    build({
      ...common,
      entryPoints: [LIBRARY],
      outfile: path.join(dist, 'index.cjs'),
      format: 'cjs',
      define: { 'import.meta.url': '""' },
    }),
  ]);
  const [{ text }] = program.outputFiles;
  const launcher = await build({
    ...common,
    entryPoints: { cli: 'server/doors/cli/launch.ts' },
    outdir: dist,
    format: 'esm',
    banner: { js: '#!/usr/bin/env node' },
    define: { PROGRAM_HASH: JSON.stringify(createHash('sha256').update(text).digest('hex')) },
  });
  return [
    ...[program, ...others, launcher].flatMap(({ outputFiles }) => outputFiles),
    { path: path.join(dist, 'third-party-notices.txt'), text: noticesFor(Object.keys(program.metafile.inputs)) },
  ];
}

/** The command, its child processes, the library and the JSON Schema of rowsmith.json. */
export const server = {
  sources: () => sourcesIn('server', 'db', 'demo', 'package.json', 'scripts/bundled.js'),
  outputs: [...['cli', ...Object.keys(WORKERS)].map((name) => `dist/${name}.js`), SCHEMA, 'dist/index.cjs'],
  async build() {
    const { build } = await import('esbuild');
    const common = {
      absWorkingDir: root,
      bundle: true,
      platform: 'node',
      target: 'node20',
      packages: 'external',
      write: false,
    };
    const files = await buildAll(build, common).catch((error) => {
      // esbuild has already printed faults in the source, with their places.
      if (error.errors?.length) process.exit(1);
      throw error;
    });

    mkdirSync(dist, { recursive: true });
    files.forEach(put);
    const written = new Set(files.map((file) => path.basename(file.path)));
    for (const name of readdirSync(dist)) {
      if (name.endsWith('.js') && !written.has(name)) rmSync(path.join(dist, name));
    }
    await writeSchema(build, common);
  },
};
