// Schemas, accounts and meddling that make a write do more, or something else, than it seems to.
import fc from 'fast-check';
import { IS_MYSQL } from './mysql-product';
import { PRODUCTS } from './products';

const ACTIONS = ['CASCADE', 'SET NULL', 'RESTRICT'];

/** Mostly off, so that many cases have few traits and so no warning to hide behind. */
const sometimes = (arbitrary, off = null) =>
  fc.oneof({ arbitrary: fc.constant(off), weight: 3 }, { arbitrary, weight: 1 });
const flag = sometimes(fc.constant(true), false);

export const traits = fc.record({
  onDelete: fc.constantFrom(...ACTIONS, 'no key'),
  onUpdate: fc.constantFrom('CASCADE', 'RESTRICT'),
  trigger: sometimes(fc.constantFrom('stamps inserts', 'stamps updates', 'logs deletes', 'counts')),
  ring: flag,
  orphans: flag,
  brokenCheck: flag,
  inherits: flag,
  rowSecurity: flag,
  account: sometimes(fc.constantFrom('ordinary', 'no insert', 'no delete', 'some tables', 'some columns')),
});

const CHECKS_OFF = {
  mysql: `SET foreign_key_checks = 0${IS_MYSQL ? '' : ', check_constraint_checks = 0'}`,
  postgres: 'SET session_replication_role = replica',
  sqlite: 'PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON',
};

function trigger(engine, kind) {
  const [event, table, statement] = {
    'stamps inserts': ['INSERT', 'posts'],
    'stamps updates': ['UPDATE', 'posts'],
    'logs deletes': ['DELETE', 'posts', 'INSERT INTO log VALUES (OLD.id)'],
    counts: ['INSERT', 'notes', 'UPDATE posts SET score = score + 1 WHERE id = NEW.post_id'],
  }[kind];
  if (engine === 'sqlite') {
    const stamp = "UPDATE posts SET title = 'stamped' WHERE id = NEW.id";
    return `CREATE TRIGGER meddle AFTER ${event} ON ${table} BEGIN ${statement ?? stamp}; END`;
  }
  const head = `CREATE TRIGGER meddle ${statement ? 'AFTER' : 'BEFORE'} ${event} ON ${table} FOR EACH ROW`;
  if (engine === 'mysql') return `${head} ${statement ?? "SET NEW.title = 'stamped'"}`;
  return `CREATE OR REPLACE FUNCTION meddle() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN ${statement ?? "NEW.title = 'stamped'"}; RETURN NEW; END$$;
    ${head} EXECUTE FUNCTION meddle()`;
}

/** Drops what an earlier case left, and makes the tables with their rows. */
export function hostileSql(
  engine,
  { onDelete, onUpdate, trigger: kind, ring, orphans, brokenCheck, inherits, rowSecurity },
) {
  const [isPostgres, isSqlite] = [engine === 'postgres', engine === 'sqlite'];
  const toUser =
    onDelete === 'no key'
      ? ''
      : `, FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE ${onDelete} ON UPDATE ${onUpdate}`;
  const toHome = 'FOREIGN KEY (home) REFERENCES homes (id) ON DELETE CASCADE';
  const check = 'CONSTRAINT positive CHECK (score >= 0)';
  const breaks = brokenCheck && !(engine === 'mysql' && IS_MYSQL);
  const unenforced = isPostgres && PRODUCTS.postgres.major >= 18 && rowSecurity && orphans ? ' NOT ENFORCED' : '';
  return [
    CHECKS_OFF[engine],
    ...['log', 'notes', 'drafts', 'posts', 'homes', 'users'].map(
      (name) => `DROP TABLE IF EXISTS ${name}${isPostgres ? ' CASCADE' : ''}`,
    ),
    `CREATE TABLE users (id INT PRIMARY KEY, name VARCHAR(9), email VARCHAR(9) UNIQUE, home INT NOT NULL${ring && isSqlite ? `, ${toHome}` : ''})`,
    'CREATE TABLE homes (id INT PRIMARY KEY, keeper INT NOT NULL, FOREIGN KEY (keeper) REFERENCES users (id) ON DELETE CASCADE ON UPDATE CASCADE)',
    ring && !isSqlite && `ALTER TABLE users ADD ${toHome}`,
    `CREATE TABLE posts (id INT PRIMARY KEY, user_id INT, title VARCHAR(9), score INT, place INT NOT NULL UNIQUE${toUser}${isPostgres ? '' : `, ${check}`})`,
    `CREATE TABLE notes (id INT PRIMARY KEY, post_id INT, reply_to INT, owner VARCHAR(9),
      FOREIGN KEY (post_id) REFERENCES posts (id) ON DELETE CASCADE ON UPDATE CASCADE${unenforced}, FOREIGN KEY (reply_to) REFERENCES notes (id) ON DELETE SET NULL)`,
    'CREATE TABLE log (entry INT)',
    "INSERT INTO users VALUES (1, 'ann', 'a@x', 2), (2, 'bob', 'b@x', 1), (3, 'cy', 'c@x', 3), (4, 'di', NULL, 3)",
    'INSERT INTO homes VALUES (1, 1), (2, 2), (3, 3)',
    `INSERT INTO posts VALUES (1, 1, 'one', 1, 1), (2, ${orphans ? 9 : 1}, 'two', 2, 2), (3, 3, 'three', ${breaks ? -3 : 3}, 3), (4, 4, NULL, 4, 4)`,
    `INSERT INTO notes VALUES (1, 1, 2, 'me'), (2, 1, 1, 'you'), (3, 2, ${orphans ? 9 : 1}, 'me'), (4, 3, NULL, 'you')`,
    isPostgres &&
      inherits &&
      "CREATE TABLE drafts (mood TEXT) INHERITS (posts); INSERT INTO drafts VALUES (1, 2, 'twin', 1, 1, 'sad'), (5, 3, 'five', 5, 5, 'glad')",
    isPostgres && `ALTER TABLE posts ADD ${check} NOT VALID`,
    isPostgres &&
      rowSecurity &&
      "ALTER TABLE notes ENABLE ROW LEVEL SECURITY; CREATE POLICY mine ON notes USING (owner = 'me')",
    kind && trigger(engine, kind),
  ]
    .filter(Boolean)
    .join(';\n');
}

/** Gives `$account` the rights of one kind of limited account, and no others. */
export function grantsSql(engine, kind) {
  const isMysql = engine === 'mysql';
  const rights = [
    'SELECT',
    'UPDATE',
    kind !== 'no insert' && 'INSERT',
    kind !== 'no delete' && 'DELETE',
    isMysql && 'TRIGGER',
  ]
    .filter(Boolean)
    .join();
  const grants = {
    'some tables': `GRANT ${rights} ON users TO $account; GRANT ${rights} ON posts TO $account`,
    'some columns': `${['users', 'homes', 'posts', 'log'].map((table) => `GRANT ${rights} ON ${table} TO $account;`).join('')}
      GRANT ${rights.replace('SELECT', 'SELECT (id, post_id, reply_to)')} ON notes TO $account`,
  }[kind];
  const clean = isMysql ? 'REVOKE ALL PRIVILEGES, GRANT OPTION FROM $account;' : '';
  return `${clean}${grants ?? `GRANT ${rights} ON ${isMysql ? '$database.*' : 'ALL TABLES IN SCHEMA public'} TO $account`}`;
}

/** What another client does between a change and its undo. `writes` is true if that may keep the undo from working. */
export const meddling = sometimes(
  fc.constantFrom(
    { sql: 'CREATE INDEX by_title ON posts (title)', writes: false },
    { sql: 'ALTER TABLE users ADD extra INT', writes: false },
    { sql: 'ALTER TABLE users ADD extra INT; UPDATE users SET extra = id', writes: true },
    { sql: 'ALTER TABLE notes ADD extra INT; UPDATE notes SET extra = id', writes: true },
    { sql: "UPDATE users SET name = 'stranger', email = CONCAT('s', id)", writes: true, strangers: true },
  ),
);
