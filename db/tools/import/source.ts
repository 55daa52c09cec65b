import type { Catalog } from '../../model/catalog/catalog';
import { openTable } from './files/open';
import { headerScore, mapColumns } from './mapping';
import type { MappingOptions, ReadOptions } from './types';
import type { Source } from './upsert';
import { surveyTable, Surveyor, type Survey } from './values/survey';

/** How many rows a first guess at the spellings rests on. */
const FIRST_ROWS = 2000;

/** The model's columns help to find the file's header, its delimiter and its sheet. */
export interface FileRequest {
  path: string;
  catalog: Catalog;
  model: string;
  options: ReadOptions & MappingOptions;
  signal?: AbortSignal;
}

const open = ({ path, catalog, model, options }: FileRequest) =>
  openTable(path, options, headerScore(catalog.model(model), catalog, options));

/** Reads a file through once. */
export async function sourceOfFile(request: FileRequest): Promise<Source> {
  const table = await open(request);
  return { table, survey: await surveyTable(table, request.signal) };
}

/**
 * Gives what `work(await sourceOfFile(request))` would, but spares a long file its first reading. The spellings are
 * taken from the first rows, and the others are surveyed as `work` reads them. If they tell otherwise, that reading
 * fails and `work` is run again, so it must commit nothing before it has read every row.
 */
export async function inOneReading<T>(request: FileRequest, work: (source: Source) => Promise<T>): Promise<T> {
  const { catalog, model, options, signal } = request;
  const table = await open(request);
  const mappingsBy = (survey: Survey) => mapColumns(catalog.model(model), catalog, table, survey, options);
  const first = await surveyTable(table, signal, FIRST_ROWS);
  if (!first.partial) return work({ table, survey: first });

  const choicesBy = (survey: Survey) =>
    JSON.stringify(
      mappingsBy(survey).map(({ to, decimal, dateOrder, question }) => [to, decimal, dateOrder, question]),
    );
  const guess = choicesBy(first);
  const state = { overturned: false };
  const confirm = (survey: Survey) => {
    state.overturned = choicesBy(survey) !== guess;
    if (state.overturned) throw new Error('Later rows are spelled in another way.');
  };
  async function* rows() {
    const surveyor = new Surveyor(table.headers);
    let next = 2 * first.rows;
    for await (const batch of table.rows()) {
      surveyor.add(batch);
      // Now and then, so that a wrong guess costs little.
      if (surveyor.count >= next) {
        confirm(surveyor.survey(true));
        next *= 2;
      }
      yield batch;
    }
    source.survey = surveyor.survey(false);
    confirm(source.survey);
  }
  const source: Source = { table: { ...table, rows }, survey: first };

  try {
    return await work(source);
  } catch (error) {
    if (signal?.aborted) throw error;
    // Any failure may come of the guess, and so may a question that the first rows leave open.
    const survey = source.survey.partial ? await surveyTable(table, signal) : source.survey;
    if (!state.overturned && choicesBy(survey) === guess) throw error;
    return work({ table, survey });
  }
}
