import { expect, test } from 'vitest';
import { parseConfig } from '../../model/catalog/config';
import { parseBrief } from './parse-brief';

test.each([
  ['int|unsigned|ai', { type: 'int', unsigned: true, autoIncrement: true, primary: true }],
  [' VARCHAR | length:50 | Nullable', { type: 'varchar', length: 50, nullable: true }],
  ['string', { type: 'varchar', length: 255 }],
  ['dec(8,2)|default:0', { type: 'decimal', precision: 8, scale: 2, default: '0' }],
  ['serial', { type: 'bigint', unsigned: true, autoIncrement: true, primary: true }],
  ['tinyint(1)', { type: 'boolean' }],
  ['time|default:12:30:00', { type: 'time', default: '12:30:00' }],
  [String.raw`enum|values:a\|b, c\,d,e\\|default:c,d`, { type: 'enum', values: ['a|b', 'c,d', 'e\\'], default: 'c,d' }],
])('%s', (brief, declaration) => {
  expect(parseBrief(brief)).toEqual(declaration);
});

test.each([
  ['varchr', 'There is no type "varchr". Did you mean "varchar"?'],
  ['int|nulable', 'Did you mean "nullable"?'],
  ['text|unsigned', '"unsigned" does not go with text.'],
  ['char|length:300', 'from 1 to 255, not "300"'],
  ['varchar(5)|length:6', '"length" is given twice.'],
  ['enum', 'List the members'],
  ['enum|values:a|default:b', 'not one of the values'],
  ['decimal|scale:2', 'needs a "precision"'],
  ['int|ai|nullable', 'cannot be nullable'],
  ['int|default', 'needs a value'],
])('%s is refused, with its place', (brief, reason) => {
  const parse = () => parseConfig(JSON.stringify({ models: { badges: { columns: { x: brief } } } }));
  expect(parse).toThrow(reason);
  expect(parse).toThrow('models.badges.columns.x');
});
