import { execFileSync } from 'node:child_process';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { readJson } from '../builder/state/document';
import { asCommand, asJavaScript } from './snippets';

it('a shell hands the command its model and conditions unchanged', () => {
  const text = JSON.stringify({ title: 'it\'s $HOME `date` $(date) "\\" !x\n; *' });
  const script = `npx() { printf '%s\\0' "$@"; }; ${asCommand("odd 'name'", readJson(text))}`;
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' }).split('\0')).toEqual([
    'rowsmith',
    'query',
    "odd 'name'",
    text,
    '',
  ]);
});

it('a plain command has no quotes', () => {
  expect(asCommand('posts', {})).toBe('npx rowsmith query posts');
});

it('the JavaScript passes the document, with long numbers as text', async () => {
  const rest =
    '"__proto__":1,"a b":["it\'s \\"x\\"",{"$date":"first day of next month"}],"__or":[{"c":null},{"d":{"op":">","value":1.5}}]';
  const code = asJavaScript('order_item', readJson(`{"id":9007199254740993,${rest}}`)).replace(/^import .*/, '');
  const scope = { OrderItem: 'model', queryByConditions: (...args) => JSON.stringify(args) };
  expect(await runInNewContext(`(async () => {${code} return result; })()`, scope)).toBe(
    `["model",{"id":"9007199254740993",${rest}}]`,
  );
});

it('both carry the values of parameters', () => {
  const [document, params] = [{ id: { $param: 'id' } }, { id: ['1', "'"] }];
  expect(asCommand('posts', document, params)).toBe(
    `npx rowsmith query --param 'id=1' --param 'id='\\''' posts '{"id":{"$param":"id"}}'`,
  );
  expect(asJavaScript('post', document, params)).toContain(`{ id: { $param: "id", default: ["1", "'"] } }`);
});

it('the JavaScript allows raw SQL only where the document has some', () => {
  for (const document of [{ __whereRaw: 'a > 1' }, { __or: [{ a: { op: '>', value: { raw: 'b' } } }] }])
    expect(asJavaScript('post', document)).toContain(', { allowRaw: true });');
  expect(asJavaScript('post', { a: 'raw' })).not.toContain('allowRaw');
});
