import { describe, expect, test } from 'vitest';
import { useDatabase } from '../../../testing/engines';
import { previewOf } from '../../../testing/imports';

describe('rows that were typed or pasted', () => {
  const state = useDatabase('sqlite', 'CREATE TABLE items (sku TEXT PRIMARY KEY, price DECIMAL(8,2), sold_on DATE)');

  test('full-width digits are numbers and dates, and stay as they are in text', async () => {
    const { values } = await previewOf(state, 'items', 'sku,price,sold_on\n１,１，２５０．５,２５／１２／２０２４\n');
    expect(values).toEqual([['１', '1250.5', '2024-12-25']]);
  });

  test.each([
    ['```json\n[{"sku": "a"}]\n```\n', 'Markdown code fence'],
    ['// exported today\n[{"sku": "a"}]\n', 'Line 1 is a comment'],
  ])('%j is refused by its cause', (file, cause) => expect(previewOf(state, 'items', file)).rejects.toThrow(cause));
});
