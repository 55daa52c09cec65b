import type { Completion, CompletionSource } from '@codemirror/autocomplete';
import {
  keywordCompletionSource,
  MariaSQL,
  PostgreSQL,
  schemaCompletionSource,
  SQLDialect,
  SQLite,
  type SQLNamespace,
} from '@codemirror/lang-sql';
import { syntaxTree } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { TRAITS, type EngineName } from '@/db/base/sql/engine-traits';
import type { Model } from '@/db/model/types/types';
import { statementAt } from './statements';

const DIALECTS: Record<EngineName, SQLDialect> = {
  mysql: SQLDialect.define({ ...MariaSQL.spec, backslashEscapes: true }),
  postgres: PostgreSQL,
  sqlite: SQLDialect.define({ ...SQLite.spec, identifierQuotes: '"`[' }),
};

/** Likely names of tables and columns that an engine reserves. */
const RESERVED = new Set(
  `all case check column condition constraint default desc end from group groups in index interval key keys limit
  offset on option order primary range rank read references release row rows select set system table to transaction
  unique usage user values when where window`.split(/\s+/),
);

/** A name as the engine must be given it. */
export function spelled(name: string, engine: EngineName): string {
  // PostgreSQL folds a bare name to lower case.
  const plain = TRAITS[engine].foldsNames ? /^[a-z_][a-z\d_]*$/ : /^[a-z_]\w*$/i;
  if (plain.test(name) && !RESERVED.has(name.toLowerCase())) return name;
  const quote = TRAITS[engine].nameQuote;
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

const columnsOf = (model: Model, engine: EngineName): Completion[] =>
  model.columns.map(({ name, type }) => ({
    label: name,
    apply: spelled(name, engine),
    detail: type.slice(0, 24),
    boost: 2,
  }));

function schemaOf(models: Model[], engine: EngineName): SQLNamespace {
  const escaped = (name: string | null) => name?.replaceAll('.', '\\.');
  return Object.fromEntries(
    models.map((model) => [
      [escaped(model.schema), escaped(model.table)].filter(Boolean).join('.'),
      {
        self: { label: model.table, apply: spelled(model.table, engine), detail: model.kind, boost: 1 },
        children: columnsOf(model, engine),
      },
    ]),
  );
}

/** The columns of the tables that the statement names, for a name that has no table in front. */
function bareColumns(models: Model[], engine: EngineName): CompletionSource {
  return (context) => {
    const { state, pos } = context;
    const word = context.matchBefore(/[\p{L}\d_]*/u);
    const range = statementAt(state, pos);
    if (!word || !range || (word.text === '' && !context.explicit)) return null;
    if (/String|Comment|Quoted|Number/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
    if (/(?:\.|\b(?:from|join)\s+)$/i.test(state.sliceDoc(range.from, word.from))) return null;
    const text = state.sliceDoc(range.from, range.to).toLowerCase();
    const words = new Set(text.split(/[^\p{L}\d_]+/u));
    const named = models.filter(({ table }) =>
      /\W/.test(table) ? text.includes(table.toLowerCase()) : words.has(table.toLowerCase()),
    );
    const options = new Map(named.flatMap((model) => columnsOf(model, engine)).map((option) => [option.label, option]));
    return { from: word.from, options: [...options.values()], validFor: /^[\p{L}\d_]*$/u };
  };
}

/** The engine's dialect, with completion of its keywords and of the catalog's names. */
export function sqlLanguage(engine: EngineName, models: Model[]): Extension {
  const dialect = DIALECTS[engine];
  const keywords = keywordCompletionSource(dialect, true);
  const sources: CompletionSource[] = [
    schemaCompletionSource({ dialect, schema: schemaOf(models, engine) }),
    bareColumns(models, engine),
    (context) => (context.matchBefore(/\.\w*/) ? null : keywords(context)),
  ];
  return [dialect.language, sources.map((autocomplete) => dialect.language.data.of({ autocomplete }))];
}
