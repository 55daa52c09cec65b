import { readCsvField } from '../../../base/values/file-conventions';
import { possibleMarks } from '../../../base/values/spelled-numbers';
import type { Model } from '../../../model/types/types';
import { BadField, isBlank, type SourceRow, type Table } from '../files/table';
import type { SavedSettings, UpsertOptions } from '../types';
import { isGuarded, isRejectionHeader, isSettingsHeader, NOT_GIVEN, readSettings, SETTINGS_NAME } from './conventions';

const SHEET_ERROR = /^#(?:N\/A|[A-Z/0]+[!?])$/;

/**
 * A number without a guard, in a column with a decimal point, that a spreadsheet with a decimal comma may have saved.
 * It is `doubtful` where nothing says that `1,234` still has the meaning that it had.
 */
function withPoint(text: string, doubtful: boolean): unknown {
  const marks = possibleMarks(text);
  if (marks.length === 1 && marks[0] === ',') return text.replaceAll('.', '').replace(',', '.');
  if (marks.length < 2 || !doubtful) return text;
  const [whole, fraction] = [text.replace(/[.,]/, ''), text.replace(',', '.')];
  return new BadField(
    text,
    `could have either decimal mark. Write it as ${whole}, or as '${fraction} with the apostrophe.`,
  );
}

function fieldReader({ detected }: Table, saved: SavedSettings, header: string): (field: unknown) => unknown {
  const { decimal } = saved.columns?.find((column) => column.header === header) ?? {};
  const gainedSemicolons = detected.delimiter === ';' && saved.delimiter !== ';';
  return (field) => {
    if (typeof field !== 'string') return field;
    // The guard of a formula, which reading CSV removes, is still there in a workbook.
    const text = detected.format === 'xlsx' ? (readCsvField(field, true, 0) ?? '') : field;
    if (isGuarded(text)) return text.slice(1);
    if (text === NOT_GIVEN) return undefined;
    if (saved.from === 'xlsx' && SHEET_ERROR.test(text)) return new BadField(text, 'is an error of the spreadsheet.');
    return decimal === '.' ? withPoint(text, gainedSemicolons || (saved.from === 'xlsx' && text.includes(','))) : text;
  };
}

/** A file of rejected rows with its fields as they were given, and its settings. Any other file stays as it is. */
export function asRejectedRows(table: Table): Table {
  const { headers } = table;
  if (!headers.some(isRejectionHeader)) return table;
  const settingsAt = headers.findIndex(isSettingsHeader);
  const saved = settingsAt < 0 ? {} : readSettings(headers[settingsAt] ?? '');
  const readers = headers.map((header) => fieldReader(table, saved, header));
  const restore = ({ line, fields, problem }: SourceRow): SourceRow => ({
    line,
    fields: fields.map((field, place) => (readers[place] ? readers[place](field) : field)),
    problem: problem ?? (isBlank(fields[settingsAt]) ? undefined : 'It has more fields than the header.'),
  });
  async function* rows() {
    for await (const batch of table.rows()) yield batch.map(restore);
  }
  const fixed = saved.onUpdate?.map(([name]) => `"${name}"`).join(', ');
  return {
    ...table,
    headers: headers.map((header, place) => (place === settingsAt ? SETTINGS_NAME : header)),
    rows,
    saved,
    warnings: [
      ...table.warnings,
      ...(fixed ? [`The file's settings give matched rows a fixed value of ${fixed}.`] : []),
    ],
  };
}

/** How a file of rejected rows was being written to this model. Its columns' settings are for `mapColumns`. */
export function savedOptions({ saved }: Table, model: Model): UpsertOptions {
  if (saved?.model !== model.name) return {};
  const { mode, key, update, onUpdate, nullText } = saved;
  return { mode, key, update, onUpdate: onUpdate && Object.fromEntries(onUpdate), nullText };
}

/** The options that are given, and for the others those that the file has saved. */
export function withSavedOptions<Options extends UpsertOptions>(table: Table, model: Model, given: Options): Options {
  const chosen = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...savedOptions(table, model), ...Object.fromEntries(chosen) } as Options;
}
