import { snakeCase } from '../../../db/model/catalog/naming';

export const MASK = '••••••••';

/** Wider than the catalog's rule for columns: these are also the names of headers and of request parameters. */
const SECRET =
  /(?:^|_)(?:pass(?:word|wd|phrase)|pwd|secret|token|(?:api|private|access)_?key|recovery_codes|authori[sz]ation|cookies?)(?:$|_)/;
const NOT_THE_SECRET = /_(?:id|type|name|at|on|url|count)$/;

export function isSecretName(name: string): boolean {
  if (!/pass|pwd|secret|token|key|recovery|authori|cookie/i.test(name)) return false;
  const words = snakeCase(name).replaceAll('.', '_');
  return SECRET.test(words) && !NOT_THE_SECRET.test(words);
}

const JSON_PAIR = /("([\w.-]{1,80})"\s{0,3}:\s{0,3})(?:\[\s{0,3})?"(?:[^"\\]|\\.)*(?:"\]?|$)/g;
const QUERY_PAIR = /([?&]([\w.%[\]-]{1,80})=)[^&#\s"']+/g;
const HEADER = /\b((?:authori[sz]ation|cookie): )[^\r\n"']+/gi;
const BEARER = /\b(Bearer )[\w.~+/=|-]{8,}/g;
const URL_PASSWORD = /(:\/\/[^\s:/@]{0,200}:)[^\s/@]{1,200}(?=@)/g;

/** Laravel ends a query's error with the statement and its values, unquoted, so nothing shows where a value ends. */
function maskQuotedStatement(text: string): string {
  const start = text.search(/\((?:Connection: [^()]{0,300})?SQL: /);
  if (start < 0) return text;
  const statement = text.slice(start);
  const secret = [...statement.matchAll(/[`"[](\w+)[`"\]]/g)].find(([, name = '']) => isSecretName(name));
  if (!secret) return text;
  const value = /=|\b(?:values|in|like)\b/i.exec(statement.slice(secret.index));
  return value ? `${text.slice(0, start + secret.index + value.index + value[0].length)} ${MASK})` : text;
}

/** Free text, such as a message or a URL, without the credentials in it. `known` values are hidden wherever they are. */
export function maskText(text: string, known: readonly string[] = []): string {
  let masked = text;
  for (const secret of known) if (secret.length > 3) masked = masked.replaceAll(secret, MASK);
  if (!/[:=]|Bearer/.test(masked)) return masked;
  return maskQuotedStatement(masked)
    .replace(JSON_PAIR, (pair, head: string, name: string) => (isSecretName(name) ? `${head}"${MASK}"` : pair))
    .replace(QUERY_PAIR, (pair, head: string, name: string) =>
      isSecretName(name.replace(/%5[bd]|[[\]]/gi, '_')) ? head + MASK : pair,
    )
    .replace(HEADER, `$1${MASK}`)
    .replace(BEARER, `$1${MASK}`)
    .replace(URL_PASSWORD, `$1${MASK}`);
}
