// How a file of rejected rows keeps its meaning. Each rule stands beside its inverse.
import * as z from 'zod';
import { messageOf } from '../../../base/errors/errors';
import { parseJson, stringifyJson } from '../../../base/errors/json';
import { invalidFile } from '../files/table';
import type { SavedSettings } from '../types';

/** The columns in front of the rows' own. They are left out when the file is imported again. */
export const REJECTION_HEADERS = ['rejected_line', 'rejected_reason'];

/** The last column is empty, and its header holds the settings. A spreadsheet keeps that, however it sorts the rows. */
export const SETTINGS_NAME = 'rejected_settings';
const SETTINGS_HEADER = `${SETTINGS_NAME} `;

export const isSettingsHeader = (header: string) => header.startsWith(SETTINGS_HEADER);
export const isRejectionHeader = (header: string) =>
  REJECTION_HEADERS.includes(header) || header === SETTINGS_NAME || isSettingsHeader(header);

const names = z.array(z.string());
const settingsSchema = z
  .object({
    model: z.string(),
    from: z.enum(['semicolons', 'xlsx', 'json']),
    delimiter: z.string(),
    mode: z.enum(['upsert', 'insert', 'ignore', 'update']),
    key: names,
    update: names,
    onUpdate: z.array(z.tuple([z.string(), z.unknown()])),
    nullText: z.string(),
    columns: z.array(
      z.object({
        header: z.string(),
        to: z.string().nullish(),
        steps: z.array(z.object({ step: z.string(), args: names.optional() })).optional(),
        decimal: z.enum(['.', ',']).optional(),
        dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
      }),
    ),
  })
  .partial();

export const writeSettings = (settings: SavedSettings) => SETTINGS_HEADER + stringifyJson(settings);

export function readSettings(header: string): SavedSettings {
  try {
    return settingsSchema.parse(parseJson(header.slice(SETTINGS_HEADER.length)));
  } catch (error) {
    const reason = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw invalidFile(
      `The header of "${SETTINGS_NAME}" has been changed. Put it back, or remove the column. ${reason}`,
    );
  }
}

/** Stands for a key that a JSON object lacked, which a blank would turn into NULL. */
export const NOT_GIVEN = '(not given)';

const DATE_WORDS = /(?:jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])\p{L}*|[ap]m|[etz]/giu;
/** From 12 digits on, Excel saves a number as 1.23457E+11. */
const SAFE_INTEGER = /^(?:0|-?[1-9]\d{0,10})$/;

/** Whether a spreadsheet may take the text for a number, a date, a truth or a blank, and save it in another form. */
function isFragile(text: string): boolean {
  if (text === '' || text === NOT_GIVEN || /^(?:true|false)$/i.test(text)) return true;
  return (
    text.length <= 100 &&
    /\d/.test(text) &&
    !SAFE_INTEGER.test(text) &&
    !/[\p{L}'"{[]/u.test(text.replace(DATE_WORDS, ''))
  );
}

/** Apostrophes in front count too, or `'007` could not be told from a guarded `007`. */
const needsGuard = (text: string) => isFragile(text.replace(/^'+/, ''));

/** With an apostrophe in front, a spreadsheet keeps the text as it is. */
export const guard = (text: string) => (needsGuard(text) ? `'${text}` : text);

export const isGuarded = (text: string) => text.startsWith("'") && needsGuard(text);
