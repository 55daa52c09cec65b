import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import type { EngineName } from '../db/base/sql/engine-traits';
import type { ChangeDefinition } from '../db/write/draft/definition';
import { planChange } from '../db/write/run/plan';
import { Project } from '../server/project/project';
import { applyRecorded } from '../server/services/changes/changes';
import { History } from '../server/services/changes/history';
import { createDatabase, type TestDatabase } from './databases';

/** Every row of every table as text that tells any two values apart, read without the product's own value handling. */
export async function dump(test: TestDatabase, models) {
  const quote = (name) =>
    test.engine === 'mysql' ? `\`${name.replaceAll('`', '``')}\`` : `"${name.replaceAll('"', '""')}"`;
  const exact = {
    sqlite: ({ name }) => `typeof(${quote(name)}) || ' ' || quote(${quote(name)})`,
    postgres: ({ name }) => `${quote(name)}::text`,
    mysql: ({ name, kind }) => `HEX(CONCAT(${kind === 'float' ? `CAST(${quote(name)} AS DOUBLE)` : quote(name)}))`,
  }[test.engine];
  const tables = models.filter(({ kind }) => kind === 'table');
  const width = Math.max(...tables.map(({ columns }) => columns.length));
  const selects = tables.map(({ table, columns }, index) => {
    const cells = [...columns.map(exact), ...Array(width - columns.length).fill("''")];
    return `SELECT ${index}, ${cells.join(', ')} FROM ${quote(table)}`;
  });
  return (await test.sql(selects.join(' UNION ALL ')))
    .map(([index, ...cells]) => JSON.stringify([tables[Number(index)].name, ...cells]))
    .sort();
}

/** A project on a database of its own, removed after the test, with short ways to change it. */
export async function workbench(engine: EngineName, script: string | TestDatabase, config: object = {}) {
  const test = typeof script === 'string' ? await createDatabase(engine, script) : script;
  const directory = mkdtempSync(join(tmpdir(), 'rowsmith-project-'));
  writeFileSync(join(directory, 'rowsmith.json'), JSON.stringify(config));
  const project = new Project({ directory, url: test.url, variables: {} });
  const connection = project.defaultConnection;
  onTestFinished(async () => {
    await project.close();
    await test.drop();
    rmSync(directory, { recursive: true, force: true });
  });
  const database = await connection.database();
  const plan = (change: ChangeDefinition) => planChange(database, change);

  /** Plans and applies as the dashboard does, and expects the two to agree. */
  async function apply(change: ChangeDefinition) {
    const planned = await plan(change);
    const applied = await applyRecorded(connection, change, { digest: planned.digest });
    expect({ counts: applied.counts, tables: applied.tables }).toEqual({
      counts: planned.counts,
      tables: planned.tables,
    });
    return applied;
  }

  const history = () => History.of(connection);
  const undo = async (id?: string) => apply((await history()).undo(id));
  const snapshot = async () => dump(test, (await database.catalog()).models);

  /** Applies a change, lets `check` look, undoes it, and expects every byte back. */
  async function roundTrip(change: ChangeDefinition, check?: (applied) => unknown) {
    const before = await snapshot();
    const applied = await apply(change);
    expect(await snapshot()).not.toEqual(before);
    await check?.(applied);
    await undo(applied.id);
    expect(await snapshot()).toEqual(before);
    return applied;
  }

  /** Applies with no plan beforehand, as the command line does. */
  const applyNow = (change: ChangeDefinition) => applyRecorded(connection, change);

  return {
    applyNow,
    test,
    sql: test.sql,
    directory,
    project,
    connection,
    database,
    plan,
    apply,
    history,
    undo,
    snapshot,
    roundTrip,
  };
}

/** A change's counts for each table, as "inserted updated deleted". */
export function tablesOf({ tables }) {
  return Object.fromEntries(
    tables.map(({ table, inserted, updated, deleted }) => [table, `${inserted} ${updated} ${deleted}`]),
  );
}
