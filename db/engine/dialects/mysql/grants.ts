import { sql } from '../../../base/sql/fragment';
import type { WriteTraits } from '../../../model/types/types';
import type { ServerInfo } from '../../contract/driver';
import type { Session } from '../../contract/session';

/** One line of SHOW GRANTS. Rights on single columns are left out: `information_schema` tells those. */
interface Grant {
  revokes: boolean;
  rights: string[];
  database: RegExp;
  /** Null for every table. */
  table: string | null;
}

const NAME = String.raw`\*|\x60(?:[^\x60]|\x60\x60)+\x60|"(?:[^"]|"")+"|[^\s.]+`;
const LINE = new RegExp(String.raw`^(GRANT|REVOKE) (.+?) ON (${NAME})\.(${NAME}) (?:TO|FROM) `, 's');

const unquoted = (name: string) =>
  /^[`"]/.test(name) ? name.slice(1, -1).replaceAll(name.charAt(0).repeat(2), name.charAt(0)) : name;

/** In a grant on a whole database, its name is a LIKE pattern. */
function patternOf(name: string, wildcards: boolean): RegExp {
  const literal = (letter: string) => letter.replace(/[^\w]/u, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);
  const source = name.replace(/\\(.)|./gsu, (letter, escaped: string | undefined) => {
    if (wildcards && (letter === '%' || letter === '_')) return letter === '%' ? '.*' : '.';
    return literal(escaped ?? letter);
  });
  return new RegExp(`^${source}$`, 'isu');
}

export async function readGrants(session: Session): Promise<Grant[]> {
  // A proxy, or a server that runs without its grant tables, may not answer. Nothing is then assumed.
  const answer = await session.attempt(sql`SHOW GRANTS`);
  return (answer?.rows ?? []).flatMap(([line]) => {
    const [, verb, rights = '', database = '', table = ''] = LINE.exec(String(line)) ?? [];
    if (!verb) return [];
    return {
      revokes: verb === 'REVOKE',
      rights: rights.replace(/\w+ \(.*?\)(?=, |$)/gs, '').split(/, */),
      database: database === '*' ? /^/ : patternOf(unquoted(database), table === '*'),
      table: table === '*' ? null : unquoted(table),
    };
  });
}

/** What the account's grants keep it from seeing of a table, or doing to it. */
export function limitsOf(grants: Grant[], info: ServerInfo, database: string, table: string): WriteTraits {
  if (grants.length === 0) return {};
  const has = (right: string, on: string | null = table) => {
    const naming = grants.filter(
      (grant) =>
        grant.database.test(database) &&
        (grant.table === null || grant.table.toLowerCase() === on?.toLowerCase()) &&
        (grant.rights.includes(right) || grant.rights.includes('ALL PRIVILEGES')),
    );
    // A partial revoke takes a database out of a global grant, and leaves the grants on its tables.
    return naming.some((grant) => grant.table !== null) || (naming.length > 0 && !naming.some((one) => one.revokes));
  };
  const unseen: WriteTraits['unseen'] = [];
  if (!has('SELECT')) unseen.push('columns');
  if (!has('SELECT', null)) unseen.push('children');
  // MariaDB lists a table's triggers for whoever may write to it.
  const listsTriggers = info.product === 'MariaDB' ? ['TRIGGER', 'INSERT', 'UPDATE', 'DELETE'] : ['TRIGGER'];
  if (!listsTriggers.some((right) => has(right))) unseen.push('triggers');
  return { deleteDenied: !has('DELETE') || undefined, unseen: unseen.length > 0 ? unseen : undefined };
}
