import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { findColumn } from '../../../db/model/types/lookup';
import type { Model } from '../../../db/model/types/types';
import { fieldText } from '../../../db/tools/import/files/header';
import { openTable } from '../../../db/tools/import/files/open';
import type { Table } from '../../../db/tools/import/files/table';
import { upsertKeys } from '../../../db/tools/import/layout';
import { headerScore, mapColumns } from '../../../db/tools/import/mapping';
import { savedOptions, withSavedOptions } from '../../../db/tools/import/rejected/read';
import { sourceOfFile } from '../../../db/tools/import/source';
import { stepsOf } from '../../../db/tools/import/steps';
import type { Preview } from '../../../db/tools/import/types';
import { upsertChange, type Source, type UpsertObserver } from '../../../db/tools/import/upsert';
import { planChange } from '../../../db/write/run/plan';
import type { Connection } from '../../project/connection';
import { startPlan } from '../../services/changes/changes';
import { jobsOf } from '../../services/jobs/jobs';
import type { ImportInput } from './inputs';
import { RejectedFile } from './rejected-file';
import { uploadsOf, type Upload } from './uploads';

/** The result of a job of kind `import-preview`. */
export type ImportPreview = Preview & { warnings: string[] };

/** A review within this time of its preview reuses the preview's plan. Apply still checks that the rows are the same. */
const FRESH_MS = 60_000;

const textOf = (request: ImportInput) =>
  JSON.stringify({ ...request, options: { ...request.options, skipInvalid: undefined } });

/** The file is read through again only when the way to read it changes. */
async function sourceOf(connection: Connection, request: ImportInput, signal?: AbortSignal): Promise<Source> {
  const upload = uploadsOf(connection.project).get(request.upload);
  const options = JSON.stringify([request.model, request.read]);
  if (upload.read?.options === options) return upload.read.source;
  const catalog = await connection.catalog();
  const { model, read } = request;
  const source = await sourceOfFile({ path: upload.path, catalog, model, options: read, signal });
  upload.read = { options, source };
  return source;
}

/** The model that a file is most likely meant for, by its headers and then by its name. Null if none fits. */
async function suggestModel(connection: Connection, { path, name }: Upload): Promise<string | null> {
  const catalog = await connection.catalog();
  const { headers, saved } = await openTable(path, {}, () => 0);
  if (saved?.model !== undefined && catalog.find(saved.model)) return saved.model;
  const scored = catalog.models
    .filter(({ readOnly, problem }) => readOnly === null && problem === null)
    .map((model) => {
      const named = name.toLowerCase().includes(model.table.toLowerCase()) ? 1 + model.table.length / 100 : 0;
      return { name: model.name, score: headerScore(model, catalog)(headers) + named };
    })
    .sort((a, b) => b.score - a.score);
  const [best, second] = scored;
  return best && best.score > headers.length / 2 && best.score !== second?.score ? best.name : null;
}

export async function describeUpload(connection: Connection, id: string) {
  const upload = uploadsOf(connection.project).get(id);
  // A file that cannot be read is reported by `inspectImport`, where the way to read it can be changed.
  return { name: upload.name, size: upload.size, model: await suggestModel(connection, upload).catch(() => null) };
}

/** The options saved in a file of rejected rows, as the screen wants them: real column names, and values as text. */
function savedForScreen(table: Table, model: Model) {
  const { key, update, onUpdate, ...others } = savedOptions(table, model);
  const real = (name: string) => findColumn(model, name)?.name ?? name;
  const fixed = Object.entries(onUpdate ?? {}).map(
    ([name, value]) => [real(name), value === null ? null : fieldText(value)] as const,
  );
  return { ...others, key: key?.map(real), update: update?.map(real), onUpdate: onUpdate && Object.fromEntries(fixed) };
}

/** How the file is read, and what would become of each of its columns. */
export async function inspectImport(connection: Connection, request: ImportInput, signal?: AbortSignal) {
  const { table, survey } = await sourceOf(connection, request, signal);
  const catalog = await connection.catalog();
  const model = catalog.model(request.model);
  return {
    detected: table.detected,
    sheets: table.sheets,
    rows: survey.rows,
    mappings: mapColumns(model, catalog, table, survey, request.options),
    keys: upsertKeys(model),
    saved: savedForScreen(table, model),
    steps: [...stepsOf(catalog)].map(([step, { label, args }]) => ({ step, label, args })),
  };
}

/** Finds what would become of every row, as a job. Rejected rows do not stop it, and are kept to be downloaded. */
export function startPreview(connection: Connection, request: ImportInput): { jobId: string } {
  const upload = uploadsOf(connection.project).get(request.upload);
  return jobsOf(connection).start(
    'import-preview',
    `Preview ${upload.name}`,
    async (context): Promise<ImportPreview> => {
      const source = await sourceOf(connection, request, context.signal);
      const path = `${upload.path}.${randomUUID()}`;
      const database = await connection.database();
      const [catalog, { model }] = [await database.catalog(), request];
      const options = withSavedOptions(source.table, catalog.model(model), request.options);
      // A download is opened in a spreadsheet, which splits lines only at the delimiter that it saves.
      const delimiter = source.table.detected.delimiter?.startsWith(';') ? ';' : ',';
      const { onStart, onRejected, onPreview } = new RejectedFile(path, { catalog, model, source, options, delimiter });
      const previews: [preview: Preview, rejectionWarnings: string[]][] = [];
      const observer: UpsertObserver = { onStart, onRejected, onPreview: (...told) => previews.push(told) };
      const change = upsertChange(model, source, { ...options, skipInvalid: true }, observer);
      try {
        const plan = await planChange(database, change, context);
        const [preview, rejectionWarnings] = previews[0] as [Preview, string[]];
        onPreview();
        if (upload.rejected) rmSync(upload.rejected, { force: true });
        upload.rejected = path;
        const { rejected } = preview.counts;
        upload.previewed = { plan, database, request: textOf(request), rejected, at: Date.now() };
        // The preview lists the rejected rows itself.
        return { ...preview, warnings: plan.warnings.filter((warning) => !rejectionWarnings.includes(warning)) };
      } catch (error) {
        rmSync(path, { force: true });
        throw error;
      }
    },
  );
}

export async function startImportPlan(connection: Connection, request: ImportInput): Promise<{ jobId: string }> {
  const upload = uploadsOf(connection.project).get(request.upload);
  const title = `Import ${upload.name} into ${request.model}`;
  const source = await sourceOf(connection, request);
  const options = withSavedOptions(source.table, (await connection.catalog()).model(request.model), request.options);
  const change = upsertChange(request.model, source, { ...options, title });
  const { previewed } = upload;
  upload.previewed = undefined;
  const isPlanCurrent =
    previewed?.request === textOf(request) &&
    Date.now() - previewed.at < FRESH_MS &&
    (previewed.rejected === 0 || request.options.skipInvalid === true);
  return startPlan(
    connection,
    change,
    isPlanCurrent ? { ...previewed, plan: { ...previewed.plan, title } } : undefined,
  );
}
