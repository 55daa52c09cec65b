import { existsSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { root } from '../root.js';
import { sourcesIn } from './fingerprint.js';

/** Writes the declarations of the library, which starts at `entry`, into `folder`. */
async function writeTypes(entry, folder) {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram([path.join(root, entry)], {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options,
    typeRoots: [path.join(root, 'node_modules/@types')],
    rootDir: path.join(root, 'db'),
    outDir: folder,
    incremental: false,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
  });
  rmSync(folder, { recursive: true, force: true });
  // Only what the public types lead to is declared. The set grows as it is walked.
  const declared = new Set([path.join(root, entry)]);
  const importsOf = (file, text) =>
    ts
      .preProcessFile(text)
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => path.resolve(path.dirname(file), fileName))
      .map((name) => (existsSync(`${name}.ts`) ? `${name}.ts` : path.join(name, 'index.ts')));
  for (const file of declared) {
    const write = (name, text) => {
      ts.sys.writeFile(name, text);
      for (const other of importsOf(file, text)) declared.add(other);
    };
    const [fault] = program.emit(program.getSourceFile(file), write).diagnostics;
    if (fault) throw new Error(`${fault.file?.fileName}: ${ts.flattenDiagnosticMessageText(fault.messageText, '\n')}`);
  }
  // They describe a CommonJS file, and import each other without extensions.
  writeFileSync(path.join(folder, 'package.json'), '{ "type": "commonjs" }\n');
}

/** The library's declarations. They take far longer than its code, and only a packed package needs them. */
export const types = {
  sources: () => sourcesIn('db'),
  outputs: ['dist/types/library/index.d.ts'],
  build: () => writeTypes('db/library/index.ts', path.join(root, 'dist/types')),
};
