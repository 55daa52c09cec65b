import fc from 'fast-check';
import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { importOf } from '../../../testing/imports';
import { IS_MYSQL } from '../../../testing/mysql-product';
import { bind, identifier, sql } from '../../base/sql/fragment';
import { observeStatements } from '../../engine/contract/session';

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const joined = (...parts) => fc.tuple(...parts.map((list) => fc.constantFrom(...list))).map((all) => all.join(''));

const texts = fc.array(fc.constantFrom('a', ' ', 'é', '😀', '\0', '\\', '\ud800', '\ufeff', '\n'), { maxLength: 7 });
const text = texts.map((letters) => letters.join(''));
const whole = fc.oneof(fc.bigInt(-300n, 300n), fc.bigInt(-(2n ** 64n), 2n ** 64n));
const decimal = joined(['', '-', '+'], ['0', '00', '7', '999', '1000'], ['', '.0', '.00', '.50', '.995']);
const day = [
  ['0000', '0069', '1000', '1970', '2024', '2040'],
  ['-00', '-02', '-12'],
  ['-00', '-01', '-30'],
];
const moment = joined(...day, [' 00:00:00', ' 23:59:59', ' 23:59:60', ' 1:2:3', ''], ['', '', '.5', '.500', '.9999']);
const member = fc.constantFrom('a', 'A', 'b ', 'b', '1', '2', '');

const TYPES = {
  TINYINT: whole,
  'INT UNSIGNED': whole,
  BIGINT: whole,
  'BIGINT UNSIGNED': whole,
  'DECIMAL(5,2)': decimal,
  'DECIMAL(3,0)': decimal,
  DATE: joined(...day, ['', ' 10:00:00']),
  DATETIME: moment,
  'DATETIME(3)': moment,
  'TIMESTAMP NULL': moment,
  "ENUM('2','a','b','1')": member,
  'VARCHAR(4) CHARSET utf8mb4': text,
  'VARCHAR(4) CHARSET utf8mb3': text,
  'TINYTEXT CHARSET utf8mb4': fc.tuple(text, fc.nat(90)).map(([end, count]) => '€'.repeat(count) + end),
};
const UNCERTAIN = ['CHAR(4)', 'VARCHAR(4) CHARSET sjis', 'DECIMAL(5,2) ZEROFILL', 'FLOAT', 'YEAR', 'BIT(8)', 'JSON'];

describeEngines(
  'what a strict server stores',
  (engine) => {
    test('is what was foreseen, unless it is refused', async () => {
      const types = [...Object.keys(TYPES), ...UNCERTAIN];
      const { database } = await workbench(engine, `CREATE TABLE t (${types.map((type, at) => `c${at} ${type}`)})`);
      const { columns } = (await database.catalog()).model('t');
      const foresights = columns.map((column) => database.writes.foresee(column, database.info));
      expect(types.filter((_, at) => foresights[at] === null)).toEqual(UNCERTAIN);

      await database.write(async (session) => {
        for (const statement of database.writes.begin(false)) await session.run(statement);
        for (const [at, [type, cells]] of Object.entries(TYPES).entries()) {
          const name = identifier(`c${at}`);
          let stored = 0;
          for (const cell of new Set(fc.sample(cells, { seed: 1, numRuns: 400 }))) {
            const foreseen = foresights[at](cell);
            const insert = sql`INSERT INTO t (${name}) VALUES (${bind(cell)}) RETURNING ${name}`;
            const result = foreseen === undefined ? null : await session.run(insert).catch(() => null);
            if (result) expect([type, cell, result.rows[0][0]]).toEqual([type, cell, foreseen]);
            if (result) stored++;
          }
          expect(stored, type).toBeGreaterThan(1);
        }
        await session.run(sql`ROLLBACK`);
      });
    });

    async function importing(column, valueOf) {
      const bench = await workbench(
        engine,
        `CREATE TABLE t (id INT PRIMARY KEY, n BIGINT NOT NULL, ${column}, note VARCHAR(9) DEFAULT 'none');
         INSERT INTO t (id, n) VALUES ${range(1, 3000).map((id) => `(${id}, 0)`)}`,
      );
      const lines = range(1, 6000).map((id) => [id, id, ...(valueOf ? [valueOf(id)] : [])].join());
      const change = await importOf(bench, 't', `id,n${valueOf ? ',v' : ''}\n${lines.join('\n')}\n`);
      const texts = [];
      const before = await bench.snapshot();
      await observeStatements(
        ({ text }) => texts.push(text),
        () => bench.applyNow(change),
      );
      // An undo refuses rows that are not to the bit what the journal says.
      await bench.undo();
      expect(await bench.snapshot()).toEqual(before);
      return {
        readBack: texts.filter((text) => text.startsWith('SELECT `id`')).length - 6,
        returned: texts.flatMap((text) => /RETURNING (.*)$/.exec(text)?.[1].replaceAll('`', '') ?? []),
      };
    }

    test.each([
      ['v VARCHAR(9)', (id) => (id % 7 ? `é${id}` : ''), 1, []],
      ['v DECIMAL(7,2)', (id) => `${id}.5`, 1, []],
      ['v FLOAT', (id) => `${id}.1`, 3, ['v', 'v']],
      ['v TIMESTAMP(6) NULL DEFAULT NOW(6) ON UPDATE NOW(6)', undefined, 3, ['v', 'v']],
      ['v BIGINT AS (n * 2) STORED', undefined, 1, ['v', 'v']],
      ['v BIGINT NOT NULL DEFAULT -7', undefined, 1, []],
      ['v DECIMAL(7,2) DEFAULT 1.5', undefined, 1, []],
      ['v DATE', undefined, 1, []],
      ['v VARCHAR(40) DEFAULT (UUID())', undefined, 1, ['v', 'v']],
      ["v VARCHAR(9) DEFAULT 'it''s'", undefined, 1, ['v', 'v']],
    ])('is read after the first batch only where it is in doubt: %s', async (column, valueOf, readBack, later) => {
      expect(await importing(column, valueOf)).toEqual({ readBack, returned: ['id, n, v, note', ...later] });
    });
  },
  // Only MariaDB's values are foreseen.
  IS_MYSQL ? [] : ['mysql'],
);
