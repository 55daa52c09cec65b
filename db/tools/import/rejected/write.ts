import { isExactNumber, stringifyJson } from '../../../base/errors/json';
import { shownType } from '../../../base/values/casts';
import { writeCsvField } from '../../../base/values/file-conventions';
import type { Catalog } from '../../../model/catalog/catalog';
import { attributeOf } from '../../../model/types/attributes';
import { realColumn } from '../../../model/types/lookup';
import type { Column } from '../../../model/types/types';
import { fieldText } from '../files/header';
import { MaskedNumber } from '../files/table';
import { mapColumns, takesText } from '../mapping';
import type { DecimalMark, Mapping, Rejection, SavedSettings, Spelling, UpsertOptions } from '../types';
import type { Source } from '../upsert';
import { asSheetShows } from '../values/read-field';
import { settingOf } from '../values/spelling';
import { guard, isRejectionHeader, NOT_GIVEN, REJECTION_HEADERS, writeSettings } from './conventions';

export interface RejectedImport {
  catalog: Catalog;
  model: string;
  source: Source;
  options: UpsertOptions;
  delimiter: string;
}

/** A column of the file that is kept. `column` is the one that it fills, unless its values are looked up. */
interface Kept extends Spelling {
  place: number;
  mapping: Mapping;
  column?: Column;
  takesText: boolean;
}

/** No locale reads these as another number: they have no group of three, and no more digits than a spreadsheet keeps. */
const SAFE_NUMBER: Record<DecimalMark, RegExp> = { '.': /^-?\d{1,9}\.\d\d?$/, ',': /^-?\d{1,9},\d\d?$/ };

function originOf({ table: { detected, saved } }: Source): SavedSettings['from'] {
  if (saved?.from) return saved.from;
  if (detected.format !== 'csv') return detected.format;
  return detected.delimiter?.startsWith(';') ? 'semicolons' : undefined;
}

/** A column whose values left its spelling open gets that of the others, since those may not be among the rejected. */
function spellingOf(mapping: Mapping, column: Column | undefined, all: Mapping[], hasNumbers: boolean): Spelling {
  const setting = column && settingOf(shownType(column));
  if (!setting) return {};
  const [common, another] = new Set(all.flatMap((other) => other[setting] ?? []));
  const fallback = setting === 'decimal' && hasNumbers ? '.' : undefined;
  return { [setting]: mapping[setting] ?? (another ? undefined : common) ?? fallback };
}

/** The lines of a CSV file of rejected rows, which means what the rows meant, also once a spreadsheet has saved it. */
export class RejectedLines {
  private readonly kept: Kept[];
  private readonly from: SavedSettings['from'];
  /** Empty where nothing was chosen that would not be chosen again. */
  private readonly settings: string[];

  constructor(private readonly request: RejectedImport) {
    const { catalog, source, options } = request;
    const model = catalog.model(request.model);
    const mappings = mapColumns(model, catalog, source.table, source.survey, options);
    this.from = originOf(source);
    const hasNumbers = this.from === 'xlsx' || this.from === 'json';
    this.kept = mappings.flatMap((mapping, place) => {
      if (isRejectionHeader(mapping.header)) return [];
      const isLookedUp = mapping.steps.some(({ step }) => step === 'lookup');
      const column = mapping.to && !isLookedUp ? realColumn(model, mapping.to) : undefined;
      const spelling = spellingOf(mapping, column, mappings, hasNumbers);
      return [{ place, mapping, column, takesText: takesText(catalog, model, mapping), ...spelling }];
    });
    const settings = this.settingsToSave();
    const isNeeded = Object.values(settings).some((setting) => setting !== undefined);
    this.settings = isNeeded ? [writeSettings({ model: model.name, ...settings })] : [];
  }

  head(): string {
    // Without the mark, Excel would not take it for UTF-8.
    return `\ufeff${this.line([...REJECTION_HEADERS, ...this.kept.map(({ mapping }) => mapping.header), ...this.settings])}`;
  }

  row({ line, column, reason, fields }: Rejection): string {
    const extra = fields.slice(this.request.source.table.headers.length).map((field) => fieldText(field) || null);
    return this.line([
      String(line),
      column === null ? reason : `${column}: ${reason}`,
      ...this.kept.map((kept) => this.textOf(fields[kept.place], kept)),
      ...this.settings.map(() => null),
      ...extra,
    ]);
  }

  private line(texts: (string | null)[]): string {
    return `${texts.map((text) => writeCsvField(text, texts.length)).join(this.request.delimiter)}\n`;
  }

  private textOf(given: unknown, { column, decimal, takesText }: Kept): string | null {
    if (given === null) return null;
    if (given === undefined) return NOT_GIVEN;
    const field = given instanceof MaskedNumber ? (takesText ? given.text : given.number) : given;
    const shown = column && this.from === 'xlsx' ? asSheetShows(field, shownType(column)) : field;
    const isNumber = typeof shown === 'number' || isExactNumber(shown);
    const text = isNumber && decimal === ',' ? fieldText(shown).replace('.', ',') : fieldText(shown);
    return decimal && SAFE_NUMBER[decimal].test(text) ? text : guard(text);
  }

  private settingsToSave(): SavedSettings {
    const { catalog, source, options, delimiter } = this.request;
    const model = catalog.model(this.request.model);
    const unaided = mapColumns(model, catalog, { ...source.table, saved: undefined }, source.survey, {});
    const columns = this.kept.flatMap(({ place, mapping: { header, to, steps }, decimal, dateOrder }) => {
      // A column without a header is left out only while it is in its place.
      const isChosen =
        to === null || stringifyJson([to, steps]) !== stringifyJson([unaided[place]?.to, unaided[place]?.steps]);
      const chosen = isChosen ? { to: to && attributeOf(model, to), steps: to ? steps : undefined } : {};
      return isChosen || (decimal ?? dateOrder) ? [{ header, ...chosen, decimal, dateOrder }] : [];
    });
    const { mode, key, update, nullText } = options;
    const onUpdate = Object.entries(options.onUpdate ?? {});
    return {
      from: this.from,
      delimiter: delimiter === ',' ? undefined : delimiter,
      mode: mode === 'upsert' ? undefined : mode,
      key,
      update,
      onUpdate: onUpdate.length > 0 ? onUpdate : undefined,
      nullText,
      columns: columns.length > 0 ? columns : undefined,
    };
  }
}
