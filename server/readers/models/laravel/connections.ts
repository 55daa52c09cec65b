import type { PhpClass } from './classes';
import type { Eloquent } from './eloquent';
import { entryAt, type PhpValue } from './values';

const FILE = 'config/database.php';

/** Where a class's tables are, by `config/database.php`. */
export class Connections {
  readonly #config: PhpValue;

  constructor(
    private readonly eloquent: Eloquent,
    private readonly fallback: string | undefined,
  ) {
    const { node, names } = eloquent.classes.file(FILE)?.statements.find((one) => one.node.kind === 'return') ?? {};
    this.#config =
      node?.kind === 'return' && node.expr && names ? eloquent.evaluator.value(node.expr, { names }) : null;
  }

  /** The catalog's name for a table on the class's connection. It throws where that is out of reach. */
  tableOn(of: PhpClass, table: string): string {
    const usual = entryAt(this.#config, 'default') ?? this.fallback ?? null;
    const name = this.eloquent.said(of, 'connection')?.value ?? usual;
    const setting = (connection: PhpValue, key: string) =>
      typeof connection === 'string' ? entryAt(this.#config, 'connections', connection, key) : null;
    const [prefix, database] = [setting(name, 'prefix'), setting(name, 'database')];
    const prefixed = table.replace(/[^.]*$/, (last) => (typeof prefix === 'string' ? prefix + last : last));
    if (name === usual) return prefixed;
    if (typeof name !== 'string') throw new Error('Its connection is only known when the application runs.');

    const isSame = (key: string) => setting(name, key) === setting(usual, key);
    if (typeof database === 'string' && ['driver', 'url', 'host', 'port'].every(isSame)) {
      const schema = setting(name, 'search_path') ?? setting(name, 'schema');
      const isMySql = ['mysql', 'mariadb'].includes(setting(name, 'driver') as string);
      const place = isMySql ? database : isSame('database') ? schema : undefined;
      if (place === null || (place !== undefined && table.includes('.'))) return prefixed;
      if (typeof place === 'string') return `${place.replace(/\s*,.*/, '')}.${prefixed}`;
    }
    throw new Error(`It uses the connection "${name}", which is not known to reach this database.`);
  }
}
