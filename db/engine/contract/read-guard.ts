import { TRAITS, type EngineName } from '../../base/sql/engine-traits';
import { raw, type Sql } from '../../base/sql/fragment';
import { isCode, nameOf, refuseSql, tokenize, wordOf, type Token } from '../../base/sql/tokens';
import { checkVerbs } from './reading-verbs';

/** Functions that act, run SQL given as text, or reach outside the database, even in a read-only session. */
const ACTING_FUNCTIONS = new RegExp(
  `^(?:${[
    'load_file|load_extension|writefile|readfile|sys_exec|sys_eval|get_lock|release_lock|release_all_locks',
    'set_config|nextval|setval|dblink\\w*|(?:query|cursor)_to_xml\\w*|ts_stat|ts_rewrite|crosstab\\d?|connectby',
    'lo_(?:import|export|unlink|creat|create|from_bytea|put|open|truncate\\d*)|lowrite',
    'brin_(?:de)?summarize_\\w+|gin_clean_pending_list',
    'pg_(?:terminate|cancel)_backend|pg_(?:try_)?advisory_\\w+|pg_(?:read|ls)_\\w+|pg_stat_\\w*reset\\w*',
    'pg_(?:reload_conf|rotate_logfile|switch_wal|promote|notify|stat_file|log_\\w+|import_\\w+)',
    'pg_(?:create|drop|copy|backup|start|stop|logical|wal_replay)_\\w+|pg_file_(?!settings)\\w+',
    'pg_replication_(?:slot_advance|origin_(?!status)\\w+)',
  ].join('|')})$`,
);
const LOCKING = /^(?:for (?:update|share|no key|key share)|lock in share)\b/;

const touches = (left: Token | undefined, right: Token) => left && left.start + left.text.length === right.start;

/** The tokens without spaces and comments, once it is sure that the engine splits the text in the same places. */
function codeTokens(text: string, engine: EngineName): Token[] {
  if (text.includes('\0')) refuseSql('SQL cannot hold a NUL character.');
  const all = tokenize(text, engine);
  const { runComment, backslashEscapes, joinsStrings } = TRAITS[engine];
  const run = all.find(({ kind, text }) => kind === 'comment' && runComment?.test(text));
  if (run) refuseSql('Comments that the server runs (/*! … */, /*+ … */) are not allowed.', run);
  const tokens = all.filter(isCode);
  tokens.forEach((token, index) => {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    const refuse = (message: string) => refuseSql(message, token);
    if (token.kind === 'unclosed') refuse(`A quote or comment is never closed: ${token.text.slice(0, 30)}`);
    if (token.kind === 'placeholder') refuse(`The placeholder ${token.text} has no value. Write the value itself.`);
    // MySQL reads \N as NULL, and starts a new word after it.
    if (token.text === '\\') refuse('A backslash outside a string is not SQL. Client commands do not work here.');
    // Where such a string ends depends on MySQL's sql_mode, and on the string that PostgreSQL joins it to.
    const unsure = token.kind === 'string' && (backslashEscapes || (joinsStrings && before?.kind === 'string'));
    if (unsure && token.text.replaceAll('\\\\', '').includes(`\\${token.text.charAt(0)}`)) {
      refuse("Write a quote inside a string by doubling it (''), not with a backslash.");
    }
    // Some MySQL servers drop "1.e" and read on.
    if (/^e/.test(wordOf(token)) && before?.kind === 'number' && before.text.includes('.') && touches(before, token)) {
      refuse(`Put a space between ${before.text} and ${token.text}.`);
    }
    if (wordOf(token) === 'u' && after?.text === '&' && touches(token, after) && tokens[index + 2]?.kind === 'name') {
      refuse('Write names plainly, not as U&"…".');
    }
  });
  return tokens;
}

/** A read-only session is the first guard. This refuses what such a session still allows inside a read. */
function checkEffects(tokens: Token[], engine: EngineName): void {
  const { keywordAliases, assignsVariables, callsByDot } = TRAITS[engine];
  tokens.forEach((token, index) => {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    const refuse = (message: string) => refuseSql(`${message}, and only reads are allowed here.`, token);
    const qualified = before?.text === '.';
    const isName = (qualified && touches(before, token)) || (keywordAliases && wordOf(before) === 'as');
    const word = isName ? '' : wordOf(token);
    if (word === 'into') refuse('INTO writes');
    if (word === 'for' || word === 'lock') {
      const phrase = tokens.slice(index, index + 3).map(wordOf);
      if (LOCKING.test(phrase.join(' '))) refuse('This clause locks rows');
    }
    if (assignsVariables && token.text === ':' && after?.text === '=') refuse('Setting a variable changes the session');

    // With ANSI_QUOTES, MySQL takes "text" for a name.
    const name = token.text.startsWith('"') ? token.text.slice(1, -1).toLowerCase() : nameOf(token);
    const attribute = callsByDot && qualified && (tokens[index - 2]?.text === ')' || name.includes('_'));
    if ((after?.text === '(' || attribute) && ACTING_FUNCTIONS.test(name)) {
      refuseSql(`${name}() does more than read the database, so it is not allowed here.`, token);
    }
  });
}

/** Refuses raw SQL unless it is one expression that only reads and cannot leave its parentheses. */
export function checkExpression(text: string, engine: EngineName): void {
  const tokens = codeTokens(text, engine);
  checkEffects(tokens, engine);
  if (tokens.length === 0) refuseSql('The raw SQL is empty.');
  if (tokenize(text, engine).some(({ kind }) => kind === 'comment')) refuseSql('Raw SQL cannot hold comments.');
  let depth = 0;
  for (const { kind, text: symbol } of tokens) {
    if (kind !== 'symbol') continue;
    if (symbol === ';') refuseSql('Raw SQL is one expression, so it cannot hold ";".');
    if (symbol === '(') depth++;
    if (symbol === ')' && --depth < 0) refuseSql('The raw SQL closes a parenthesis that it did not open.');
  }
  if (depth > 0) refuseSql('The raw SQL leaves a parenthesis open.');
}

/** MySQL's `\'` as `''`, which is as long, says the same, and ends in the same place whatever the sql_mode. */
function withDoubledQuotes(text: string, engine: EngineName): string {
  const doubled = ({ kind, text }: Token) =>
    kind === 'string' ? text.replace(/\\(.)/gs, (pair, next: string) => (next === text[0] ? next + next : pair)) : text;
  return tokenize(text, engine).map(doubled).join('');
}

/**
 * Refuses the text unless it is one statement that only reads, and gives that statement without the comments and
 * semicolons around it. A refusal's `cause` is the token that it is about, where there is one.
 *
 * A stored function can still change the session that runs it, so `spoil` that session.
 */
export function checkStatement(text: string, engine: EngineName): Sql {
  const source = TRAITS[engine].backslashEscapes ? withDoubledQuotes(text, engine) : text;
  const tokens = codeTokens(source, engine);
  while (tokens.at(-1)?.text === ';') tokens.pop();
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!first || !last) refuseSql('There is no statement to run.');
  const semicolon = tokens.find((token) => token.text === ';');
  if (semicolon) refuseSql('Only one statement can be run at a time.', semicolon);
  checkVerbs(tokens, engine);
  checkEffects(tokens, engine);
  return raw(source.slice(first.start, last.start + last.text.length));
}
