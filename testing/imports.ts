import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Database } from '../db/engine/database';
import { sourceOfFile } from '../db/tools/import/source';
import { upsertChange } from '../db/tools/import/upsert';
import { planChange } from '../db/write/run/plan';

/** A file that is removed after the test. */
export function tempFile(contents: string | Uint8Array) {
  const folder = mkdtempSync(join(tmpdir(), 'rowsmith-import-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'rows'), contents);
  return join(folder, 'rows');
}

/** The change that imports a file with these contents. */
export async function importOf({ database }: { database: Database }, model, contents, options = {}, observer?) {
  const source = await sourceOfFile({ path: tempFile(contents), catalog: await database.catalog(), model, options });
  return upsertChange(model, source, options, observer);
}

/** What importing it would do: the values of the new rows, and the rejections as "line column: reason". */
export async function previewOf(bench: { database: Database }, model, contents, options = {}) {
  let preview;
  const onPreview = (made) => (preview = made);
  const change = await importOf(bench, model, contents, { skipInvalid: true, ...options }, { onPreview });
  const { warnings } = await planChange(bench.database, change);
  return {
    ...preview,
    warnings,
    values: preview.rows.new.map(({ cells }) => cells.map((cell) => cell?.value)),
    rejected: preview.rows.rejected.map(
      ({ line, column, reason }) => `${line}${column ? ` ${column}` : ''}: ${reason}`,
    ),
  };
}
