import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { SETTINGS } from '../../../demo/settings';
import { configJsonSchema } from './config';

const shipped = JSON.parse(readFileSync('dist/rowsmith.schema.json', 'utf8'));
const accepts = (config) => z.fromJSONSchema(shipped).safeParse(config).success;

test('the build ships the schema of rowsmith.json', () => {
  expect(shipped).toEqual(configJsonSchema());
  expect(accepts({ $schema: './node_modules/rowsmith/dist/rowsmith.schema.json', ...SETTINGS })).toBe(true);
  for (const users of [
    { lable: 'name' },
    { hidden: 'name' },
    { scopes: { a: 1 } },
    { relations: { a: { through: ['b'] } } },
  ])
    expect(accepts({ models: { users } }), JSON.stringify(users)).toBe(false);
});
