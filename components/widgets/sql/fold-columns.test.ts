import { expect, it } from 'vitest';
import { foldColumns } from './fold-columns';

it('folds a long list up to the FROM of the statement itself', () => {
  expect(foldColumns('-- note\nSELECT a,\n  (\n  SELECT 1\n  FROM u\n  )\nFROM t\nWHERE b')).toBe(
    '-- note\nSELECT a, …\nFROM t\nWHERE b',
  );
  expect(foldColumns('SELECT a,\n  b\nFROM t')).toBeNull();
});
