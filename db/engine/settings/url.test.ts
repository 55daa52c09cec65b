import { expect, test } from 'vitest';
import { parseUrl } from './url';

test.each([
  [
    'mysql://app:s3cret@db:3307/shop',
    { engine: 'mysql', host: 'db', port: 3307, user: 'app', password: 's3cret', database: 'shop' },
  ],
  [' MariaDB://db/shop\n', { engine: 'mysql', port: 3306, user: 'root', password: '' }],
  [
    'postgresql://a%40b:p%23%2F@[::1]/my%20shop?schema=sales',
    { engine: 'postgres', host: '::1', port: 5432, user: 'a@b', password: 'p#/', database: 'my shop', schema: 'sales' },
  ],
  ['mysql://app:12/p@s#s?:100%@db/shop', { host: 'db', password: '12/p@s#s?:100%', database: 'shop' }],
  ['postgres://db/shop?user=a@b&password=x', { host: 'db', user: 'a@b', password: 'x' }],
  ['postgres://app@/shop?host=/run/postgresql', { socket: '/run/postgresql', database: 'shop' }],
  ['mysql://app@localhost/shop?socket=/run/mysqld.sock', { socket: '/run/mysqld.sock' }],
  [
    'postgres://app@db/shop?sslmode=verify-full&sslrootcert=ca.pem',
    { ssl: { mode: 'verify-full', ca: '/app/ca.pem' } },
  ],
  ['mysql://app@db/shop?ssl-mode=REQUIRED', { ssl: { mode: 'require' } }],
  ['mysql://app@db/shop?sslaccept=strict&sslcert=ca.pem', { ssl: { mode: 'verify-full', ca: '/app/ca.pem' } }],
  ['mysql://app@db/shop?ssl={"rejectUnauthorized":true}', { ssl: { mode: 'verify-full' } }],
  ['sqlite:data/50%25 a?.db', { engine: 'sqlite', file: '/app/data/50%25 a?.db' }],
  ['sqlite:///data/a.db', { file: '/data/a.db' }],
  ['sqlite:////data/a.db', { file: '/data/a.db' }],
  ['file:./my%20dev.db?connection_limit=1', { file: '/app/my dev.db' }],
])('reads %j', (url, settings) => {
  expect(parseUrl(url, '/app')).toMatchObject(settings);
});

test('takes no option that it does not know', () => {
  const url = 'mysql://app@db/shop';
  expect(parseUrl(`${url}?multipleStatements=true&flags=LOCAL_FILES`, '/app')).toEqual(parseUrl(url, '/app'));
});

test.each([
  ['', /must start with/],
  ['app:s3cret@db/shop', /must start with/],
  ['mongodb://app:s3cret@db/shop', /cannot open mongodb/],
  ['mysql://app:s3cret/shop', /port must be a number/],
  ['mysql://app:s3cret@db:70000/shop', /port must be a number/],
  ['mysql://app:s3cret@db', /names no database/],
  ['mysql://app:s3cret@d b/shop', /host is not valid/],
  ['postgres://app@db/shop?sslmode=s3cret', /SSL mode must be one of/],
  ['sqlite:', /names no file/],
  ['sqlite::memory:', /in-memory/],
])('refuses %j without repeating the password', (url, message) => {
  expect(() => parseUrl(url, '/app')).toThrow(message);
  expect(() => parseUrl(url, '/app')).not.toThrow(/s3cret/);
});
