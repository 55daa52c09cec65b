import { TRAITS, type EngineName } from '../../base/sql/engine-traits';
import { nameOf, refuseSql, wordOf, type Token } from '../../base/sql/tokens';

const words = (list: string) => new Set(list.split(' '));

const QUERIES = words('select values table');
const WRITES = words('insert update delete merge replace');
const REASONS: [Set<string>, string][] = [
  [words('insert update delete merge replace truncate load import refresh'), 'changes rows'],
  [words('create alter drop rename comment grant revoke'), 'changes the schema or its privileges'],
  [words('set reset use discard listen unlisten declare handler'), 'changes the session'],
  [words('begin start commit end rollback abort savepoint release xa'), 'controls transactions'],
  [words('call do execute prepare'), 'runs code that could write'],
  [words('copy attach detach'), 'reaches files outside the database'],
  [words('vacuum analyze analyse optimize repair reindex cluster checkpoint'), 'writes to files'],
  [words('lock unlock flush kill shutdown notify install uninstall purge'), 'acts on the server'],
];

const EXPLAIN_OPTIONS = words('analyze analyse verbose extended partitions query plan');
/** In a WITH clause, a name follows these. */
const BEFORE_A_NAME = words('with recursive , by set cycle using');

/** Their argument names what to look at. For any other PRAGMA it is a new value. */
const LOOKING_PRAGMAS = words(
  'table_info table_xinfo table_list index_info index_xinfo index_list foreign_key_list foreign_key_check ' +
    'integrity_check quick_check',
);
const TELLING_PRAGMAS = words(
  'application_id auto_vacuum automatic_index busy_timeout cache_size cache_spill cell_size_check collation_list ' +
    'compile_options data_version database_list defer_foreign_keys encoding foreign_keys freelist_count ' +
    'function_list journal_mode journal_size_limit locking_mode max_page_count mmap_size module_list page_count ' +
    'page_size pragma_list query_only recursive_triggers schema_version secure_delete synchronous temp_store ' +
    'trusted_schema user_version wal_autocheckpoint',
);

const reasonFor = (token: Token | undefined) => REASONS.find(([verbs]) => verbs.has(wordOf(token)))?.[1];

function refuseVerb(token: Token): never {
  const reason = reasonFor(token);
  if (reason) refuseSql(`${token.text.toUpperCase()} ${reason}, and only reads are allowed here.`, token);
  refuseSql(`"${token.text.slice(0, 30)}" does not start a read. Start with SELECT, WITH, VALUES or EXPLAIN.`, token);
}

/** Checks the verb of the query, and that of each of its common table expressions. */
function checkQuery(tokens: Token[]): void {
  /** For each open parenthesis: whether a verb is due, a WITH clause is being read, or the verb is past. */
  const states: ('start' | 'with' | 'body')[] = ['start'];
  tokens.forEach((token, index) => {
    const [state, word, before] = [states.pop(), wordOf(token), tokens[index - 1]];
    if (token.text === ')') return;
    if (token.text === '(') {
      const defines = state === 'with' && ['as', 'materialized'].includes(wordOf(before));
      const opensQuery = state === 'start' || defines || wordOf(tokens[index + 1]) === 'with';
      states.push(state === 'with' ? 'with' : 'body', opensQuery ? 'start' : 'body');
    } else if (state === 'start') {
      if (word !== 'with' && !QUERIES.has(word)) refuseVerb(token);
      states.push(word === 'with' ? 'with' : 'body');
    } else if (state === 'with') {
      const isVerb = !BEFORE_A_NAME.has(before?.text.toLowerCase() ?? '');
      if (isVerb && WRITES.has(word)) refuseVerb(token);
      states.push(isVerb && QUERIES.has(word) ? 'body' : 'with');
    } else states.push('body');
  });
}

function checkPragma(tokens: Token[]): void {
  const [token, following] = tokens.slice(tokens[2]?.text === '.' ? 3 : 1);
  const name = nameOf(token);
  if (LOOKING_PRAGMAS.has(name) || (TELLING_PRAGMAS.has(name) && !following)) return;
  const reason = TELLING_PRAGMAS.has(name) ? 'with a value changes a setting' : 'is not known to only read';
  refuseSql(`PRAGMA ${name} ${reason}, and only reads are allowed here.`, token);
}

const startsQuery = (token: Token | undefined) =>
  token?.text === '(' || wordOf(token) === 'with' || QUERIES.has(wordOf(token));

/** What follows EXPLAIN and its options. */
function explained(tokens: Token[]): Token[] {
  const listed = tokens[1]?.text === '(' && !startsQuery(tokens[2]);
  let at = listed ? tokens.findIndex(({ text }) => text === ')') + 1 : 1;
  for (;;) {
    if (wordOf(tokens[at]) === 'format' && tokens[at + 1]?.text === '=') at += 3;
    else if (EXPLAIN_OPTIONS.has(wordOf(tokens[at]))) at++;
    else return tokens.slice(at);
  }
}

/** Refuses a statement whose kind is not one that reads. */
export function checkVerbs(tokens: Token[], engine: EngineName): void {
  const [verb, { ownVerbs }] = [wordOf(tokens[0]), TRAITS[engine]];
  if (verb === 'show') return;
  if (verb === 'pragma' && ownVerbs.includes(verb)) {
    checkPragma(tokens);
    return;
  }
  if (['explain', 'describe', 'desc'].includes(verb)) {
    // DESCRIBE [schema.]table [column]
    const namesTable = tokens.length <= (tokens[2]?.text === '.' ? 5 : 3) && !WRITES.has(wordOf(tokens[1]));
    if (!ownVerbs.includes('describe') || !namesTable) checkQuery(explained(tokens));
    return;
  }
  // MariaDB's EXPLAIN ANALYZE, which ANALYZE TABLE is not.
  const analyzed = verb === 'analyze' && ownVerbs.includes(verb) ? explained(tokens) : [];
  checkQuery(startsQuery(analyzed[0]) && wordOf(analyzed[0]) !== 'table' ? analyzed : tokens);
}
