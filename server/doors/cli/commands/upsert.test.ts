import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../../scripts/root.js';
import { workbench } from '../../../../testing/changes';

test('upsert names the options that it needs, saves rejected rows, and takes them back once corrected', async () => {
  const bench = await workbench(
    'sqlite',
    'CREATE TABLE items (id INTEGER PRIMARY KEY, sku TEXT NOT NULL UNIQUE, price DECIMAL(8,2), sold_on DATE)',
  );
  const upsert = (args: string, input?: string) => {
    const command = [
      join(root, 'dist/cli.js'),
      'upsert',
      'items',
      ...args.split(' '),
      '--url',
      bench.test.url,
      '--json',
    ];
    const { status, stdout } = spawnSync(process.execPath, command, { cwd: bench.directory, input });
    return { status, ...JSON.parse(String(stdout)) };
  };
  const rows = 'Code;Price;Sold on;Remark\n a1 ;1,50;03/04/2025;x\nb2;free;;y\n';
  const failure = (status, text) => ({ status, error: { message: expect.stringContaining(text) } });
  expect(upsert('-', rows)).toMatchObject(failure(1, '"Code", "Remark". Use --map'));
  expect(upsert('- --step Code=shout', rows)).toMatchObject(failure(2, 'There is no step "shout"'));

  const flags = '--map Code=sku --ignore Remark --step sku=trim --step sku=upper --date-order dmy --apply';
  expect(upsert(`- ${flags}`, rows)).toMatchObject(failure(1, 'Line 3, "price": "free" is not a number.'));
  expect(upsert(`- ${flags} --skip-invalid --rejected bad.csv`, rows)).toMatchObject({
    applied: true,
    counts: { inserted: 1, skipped: 1 },
  });

  const saved = readFileSync(join(bench.directory, 'bad.csv'), 'utf8');
  expect(saved).toContain('3,"price: ""free"" is not a number.",b2,free,,y');
  writeFileSync(join(bench.directory, 'bad.csv'), saved.replace(',free,', ',0,'));
  expect(upsert(`bad.csv ${flags} --rejected bad.csv`)).toMatchObject(failure(2, 'would overwrite'));
  expect(upsert(`bad.csv ${flags}`)).toMatchObject({ status: 0, counts: { inserted: 1 } });
  expect(await bench.sql('SELECT sku, price, sold_on FROM items')).toEqual([
    ['A1', '1.5', '2025-04-03'],
    ['B2', '0', null],
  ]);
});
