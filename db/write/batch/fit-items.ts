import { RowsmithError } from '../../base/errors/errors';
import { isMoney } from '../../base/values/money';
import type { Cell, ValueType } from '../../base/values/types';
import { itemType, mapItems } from '../../engine/dialects/postgres/literals';
import type { Column } from '../../model/types/types';

type Fitted = Cell | RowsmithError;

/** Whether PostgreSQL would round, cut or misread an item of this type without a word. */
const isFragile = (item: ValueType) =>
  ['decimal', 'float', 'date', 'datetime', 'time'].includes(item.kind) || /^(?:money|interval)/.test(item.base ?? '');

/** Holds the items of arrays and the bounds of ranges to the rules of a column of their type. `fit` applies those. */
export async function fitItems(
  column: Column,
  literals: Fitted[],
  fit: (column: Column, inputs: unknown[]) => Promise<Fitted[]>,
): Promise<Fitted[]> {
  const item = itemType(column);
  if (!item || !isFragile(item)) return literals;
  const found = new Set<string>();
  for (const literal of literals) if (typeof literal === 'string') mapItems(literal, (text) => (found.add(text), text));
  // Dates in words, such as "today" or "3 April 2025", are the server's to read.
  const texts = [...found].filter((text) => item.kind === 'other' || !/[a-z]{3}/i.test(text));
  const cells = await fit({ ...item, name: column.name, nullable: false, default: null, secret: column.secret }, texts);
  const byText = new Map(texts.map((text, index) => [text, cells[index]]));

  return literals.map((literal) => {
    if (typeof literal !== 'string') return literal;
    const faults: RowsmithError[] = [];
    const respelled = mapItems(literal, (text) => {
      const cell = byText.get(text);
      if (cell instanceof RowsmithError) faults.push(cell);
      return typeof cell === 'string' ? cell : text;
    });
    return faults[0] ?? (isMoney(item) ? respelled : literal);
  });
}
