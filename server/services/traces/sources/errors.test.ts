import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tracedProject } from '../../../../testing/traces';
import { MASK } from '../../../base/stacks/secrets';

const LARAVEL = '/usr/share/php/Illuminate/autoload.php';
const hasLaravel = existsSync(LARAVEL) && spawnSync('php', ['-r', 'new PDO("sqlite::memory:");']).status === 0;

const CART = String.raw`<?php
namespace App\Shop;
class Failed extends \RuntimeException {}
class Cart {
    public function pay($connection) {
        try {
            $connection->table('users')->insert(['name' => 'Åse', 'password' => 'hunter2']);
        } catch (\Exception $cause) {
            throw new Failed("Not \"paid\" at all: é\nsecond line in two", 7, $cause);
        }
    }
}`;

/** Laravel's own exception handler and log manager, on a real failed query. */
const script = (ending) => String.raw`<?php
require '${LARAVEL}';
require __DIR__.'/app/Cart.php';
date_default_timezone_set('Asia/Tokyo');
$app = new Illuminate\Foundation\Application(__DIR__);
$app['env'] = 'local';
$channel = ['driver' => 'single', 'path' => __DIR__.'/storage/logs/laravel.log'];
$app['config'] = new Illuminate\Config\Repository(['logging' => ['default' => 'single', 'channels' => ['single' => $channel]]]);
$pay = fn () => array_map([new App\Shop\Cart, 'pay'], [new Illuminate\Database\SQLiteConnection(new PDO('sqlite::memory:'))]);
${ending}`;

const FILES = {
  '.env': 'APP_TIMEZONE=Asia/Tokyo\nDATABASE_URL=sqlite:app.db',
  'app/Cart.php': CART,
  'report.php': script(String.raw`$app['log']->info('Fine');
    $app['log']->error('No stack', ['api_token' => 'hunter2', 'order' => 5]);
    try { $pay(); } catch (Exception $e) { (new Illuminate\Foundation\Exceptions\Handler($app))->report($e); }`),
  'uncaught.php': script('$pay();'),
};

function expectChain({ spans: [{ errors }] }) {
  const callers = errors.map(({ type, frames }) => [type, frames.find(({ vendor }) => !vendor)]);
  const inPay = (line) => ({ path: 'app/Cart.php', line, call: expect.stringMatching(/^App\\Shop\\Cart->pay\(/) });
  expect(callers).toMatchObject([
    ['App\\Shop\\Failed', inPay(9)],
    ['Illuminate\\Database\\QueryException', inPay(7)],
    ['PDOException', inPay(7)],
  ]);
  expect(errors[0].message).toBe('Not "paid" at all: é\nsecond line in two');
  expect(errors[1].message).toContain(`insert into "users" ("name", "password") values ${MASK}`);
  expect(errors[2].message).toBe('SQLSTATE[HY000]: General error: 1 no such table: users');
}

describe.skipIf(!hasLaravel)('what PHP and Laravel print', () => {
  const php = (directory, ...args) =>
    spawnSync('php', ['-d', 'error_reporting=E_ERROR', ...args], { cwd: directory, encoding: 'utf8' });

  test('a log gives its errors with their causes, in the application’s time zone', async () => {
    const { directory, list, trace } = await tracedProject({ files: FILES });
    const before = Date.now() - 1000;
    expect(php(directory, 'report.php').status).toBe(0);
    const [thrown, plain, ...others] = await list();
    expect([thrown.name, plain.name, others]).toEqual(['Not "paid" at all: é', 'No stack', []]);
    expect(thrown.startedAt >= before && thrown.startedAt <= Date.now()).toBe(true);
    expectChain(await trace(thrown.id));
    expect((await trace(plain.id)).spans[0].attributes.context).toBe(`{"api_token":"${MASK}","order":5}`);
  });

  test('an entry that is read while half written becomes one whole trace', async () => {
    const { directory, list, trace } = await tracedProject({ files: FILES });
    php(directory, 'report.php');
    const log = join(directory, 'storage/logs/laravel.log');
    const bytes = readFileSync(log);
    writeFileSync(log, '');
    for (let at = 0; at < bytes.length; at += 97) {
      appendFileSync(log, bytes.subarray(at, at + 97));
      await list();
    }
    expect(await list()).toHaveLength(2);
    expectChain(await trace());
  });

  test.each([
    ['on screen', ['-d', 'display_errors=1', '-d', 'log_errors=0'], ({ stdout }) => stdout],
    [
      'in its error log, with CRLF',
      ['-d', 'display_errors=0', '-d', 'log_errors=1'],
      ({ stderr }) => stderr.replaceAll('\n', '\r\n'),
    ],
  ])('an uncaught exception, as PHP prints it %s, can be pasted', async (_, flags, printed) => {
    const { directory, call, trace } = await tracedProject({ files: FILES });
    const { data } = await call('traces.paste', { text: printed(php(directory, ...flags, 'uncaught.php')) });
    expectChain(await trace(data.id));
  });
});

test('a log is read from its end, followed, and read anew when it is replaced', async () => {
  const { directory, list, call } = await tracedProject({ files: { 'storage/logs/laravel.log': '' } });
  const log = join(directory, 'storage/logs/laravel.log');
  const entry = (level, message) => `[2026-01-01T10:00:00.5+02:00] local.${level}: ${message}  \r\n`;
  const names = async () => (await list()).map(({ name }) => name);
  // A sparse file, larger than any string or buffer could be.
  truncateSync(log, 6 * 2 ** 30);
  appendFileSync(log, `\n${entry('ERROR', 'first')}${entry('INFO', 'noise').repeat(20_000)}`);
  expect(await list()).toMatchObject([{ name: 'first', startedAt: Date.parse('2026-01-01T08:00:00.5Z') }]);
  appendFileSync(log, entry('CRITICAL', 'second'));
  expect(await names()).toEqual(['second', 'first']);

  await call('traces.clear');
  expect(await names()).toEqual([]);
  writeFileSync(log, `\uFEFF${entry('ERROR', 'third')}`);
  expect(await names()).toEqual(['third']);
});

test('what Node prints for an error with causes can be pasted', async () => {
  const code = `function connect() {
    throw Object.assign(new TypeError('No port:\\n  at all'), { code: 'E_PORT' });
  }
  async function start() {
    await null;
    try { connect(); } catch (cause) { throw new Error('Cannot start', { cause }); }
  }
  await start();`;
  const { directory, call, trace } = await tracedProject({ files: { 'src/main.mjs': code } });
  const { stderr } = spawnSync(process.execPath, ['src/main.mjs'], {
    cwd: directory,
    encoding: 'utf8',
    env: { FORCE_COLOR: '1' },
  });
  const { errors } = (await trace((await call('traces.paste', { text: stderr })).data.id)).spans[0];
  expect(errors.map(({ type, message, frames: [top] }) => [type, message, top.call, top.path, top.line])).toEqual([
    ['Error', 'Cannot start', 'start', 'src/main.mjs', 6],
    ['TypeError', 'No port:\n  at all', 'connect', 'src/main.mjs', 2],
  ]);
  expect((await call('traces.paste', { text: 'Just words' })).error.message).toContain('no stack frames');
  expect((await call('traces.paste', { text: 'x'.repeat(2 ** 21) })).error.message).toContain('limit of 1 MB');
});
