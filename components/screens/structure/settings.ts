import type { ModelSettings } from '@/db/model/catalog/config';
import { CastsEditor } from './casts-editor';
import * as editors from './editors';

export interface Setting<T = unknown> {
  title: string;
  /** What it does, in a sentence. */
  help?: string;
  /** Without one, the setting is only shown. */
  Editor?: editors.Editor<T>;
  /** A layer adds its entries to those of earlier layers, where others replace the whole. */
  merges?: boolean;
}

type Settings = { [Name in Exclude<keyof ModelSettings, 'relations'>]-?: Setting<NonNullable<ModelSettings[Name]>> };
type OtherFacts = Record<'key' | 'createdAt' | 'updatedAt' | 'applicationCasts', Setting>;

/** In the order of the page. The type sees to it that no setting of `rowsmith.json` is left out. */
const ALL: Settings & OtherFacts = {
  key: { title: 'Key' },
  label: { title: 'Label', help: 'Names a row wherever it is linked to.', Editor: editors.LabelEditor },
  routeKey: {
    title: 'Route key',
    help: "Stands for a row in its page's address. It must be unique.",
    Editor: editors.ColumnEditor,
  },
  camelCase: {
    title: 'camelCase names',
    help: 'Shows created_at as createdAt. The real names still work.',
    Editor: editors.SwitchEditor,
  },
  prefix: {
    title: 'Column prefix',
    help: 'Is left off the names of the columns that start with it.',
    Editor: editors.TextEditor,
  },
  aliases: { title: 'Aliases', help: 'Other names for columns.', Editor: editors.AliasesEditor, merges: true },
  deprecated: {
    title: 'Deprecated names',
    help: 'Old names that still work, and leave a warning in the trace.',
    Editor: editors.DeprecatedEditor,
  },
  computed: {
    title: 'Computed columns',
    help: 'Shown beside the real ones, from a template such as {{ name | upcase }}.',
    Editor: editors.ComputedEditor,
  },
  applicationCasts: { title: "Application's casts", help: 'These change no value here.' },
  casts: { title: 'Casts', help: 'How stored values are shown, and read from what is typed.', Editor: CastsEditor },
  hidden: { title: 'Hidden columns', help: 'Out of sight until they are asked for.', Editor: editors.ColumnsEditor },
  views: { title: 'Views', help: 'The columns of each screen, in order.', Editor: editors.ViewsEditor },
  active: {
    title: 'Active flag',
    help: 'Gives the scopes active and inactive, and a toggle.',
    Editor: editors.ColumnEditor,
  },
  draft: {
    title: 'Draft flag',
    help: 'Gives the scopes published and drafted, and a toggle.',
    Editor: editors.ColumnEditor,
  },
  slug: { title: 'Slug', help: 'A new row gets a unique slug, unless it is given one.', Editor: editors.SlugEditor },
  uuid: {
    title: 'UUID',
    help: 'A new row gets a UUID here, unless it is given one.',
    Editor: editors.ColumnOrNoneEditor,
  },
  ulid: {
    title: 'ULID',
    help: 'A new row gets a ULID here, unless it is given one.',
    Editor: editors.ColumnOrNoneEditor,
  },
  timestamps: {
    title: 'Timestamps',
    help: 'Whether writes stamp created_at and updated_at.',
    Editor: editors.SwitchEditor,
  },
  createdAt: { title: 'Created at' },
  updatedAt: { title: 'Updated at' },
  touches: {
    title: 'Touches',
    help: 'These rows get a new updated_at with each write to this model.',
    Editor: editors.TouchesEditor,
  },
  softDelete: {
    title: 'Soft delete',
    help: 'A delete stamps this column, and the row goes to the trash.',
    Editor: editors.ColumnOrNoneEditor,
  },
  pruneAfterDays: {
    title: 'Prune after',
    help: 'How long rows stay in the trash before a prune takes them.',
    Editor: editors.DaysEditor,
  },
  cascadeDelete: {
    title: 'Cascade',
    help: 'These rows are deleted, trashed and restored with their parent.',
    Editor: editors.CascadeEditor,
  },
  cascadeExcept: {
    title: 'Cascade exceptions',
    help: 'The cascade leaves these rows alone.',
    Editor: editors.ChildrenEditor,
  },
  morphType: {
    title: 'Morph type',
    help: "What a polymorphic relation's type column holds for this model.",
    Editor: editors.TextEditor,
  },
  caches: { title: 'Caches', help: 'Edit them under Maintenance.', merges: true },
  scopes: { title: 'Scopes', help: 'Save them from the Data tab.' },
  columnSets: { title: 'Column sets', help: 'Save them from the Data tab.' },
  access: { title: 'Access scope', help: 'Edit it in rowsmith.json.' },
  columns: { title: 'Declared columns', help: 'Edit them in rowsmith.json.' },
  seed: { title: 'Sample values', help: 'Edit them in rowsmith.json.' },
};

export const SETTINGS = Object.entries(ALL as Record<string, Setting>).map(([name, setting]) => ({ name, ...setting }));

export type NamedSetting = (typeof SETTINGS)[number];
