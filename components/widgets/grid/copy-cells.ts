import { toast } from 'sonner';
import type { GridRow } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import { readError } from '../../kit/api/read-error';
import { countOf } from '../../kit/ui/format';
import { isNumeric } from '../values/grid-value';
import { readBlock, toHtml, toText } from './clipboard';
import type { PlacedColumn } from './layout';
import type { ValueLoader } from './marks';

let lastCopied: { text: string; values: Value[][] } | undefined;
const withPlainLineEnds = (text: string) => text.replaceAll('\r\n', '\n');

/** The exact values behind clipboard text that came from this tab. Text alone cannot tell one cell of two lines from two. */
export const ownBlock = (text: string) =>
  lastCopied?.text === withPlainLineEnds(text) ? lastCopied.values : undefined;

/** Puts a block of cells on the clipboard and says how it went. */
export async function copyCells(
  rows: readonly GridRow[],
  columns: readonly PlacedColumn[],
  loader: ValueLoader,
  { headings = false } = {},
) {
  const block = readBlock(rows, columns, loader);
  const lines = block.then(({ values }) => (headings ? [columns.map(({ column }) => column.name), ...values] : values));
  const numeric = columns.map(({ column }) => isNumeric(column));
  // Safari allows a write only during the key press, so the item is handed over before its contents exist.
  const item = new ClipboardItem({
    'text/plain': lines.then((values) => new Blob([toText(values)], { type: 'text/plain' })),
    'text/html': lines.then((values) => new Blob([toHtml(values, numeric)], { type: 'text/html' })),
  });
  try {
    const [{ withheld }] = await Promise.all([block, navigator.clipboard.write([item])]);
    const values = await lines;
    lastCopied = { text: withPlainLineEnds(toText(values)), values };
    const copied = `Copied ${countOf(rows.length * columns.length, 'cell')}`;
    toast(
      withheld > 0 ? `${copied}, leaving ${countOf(withheld, 'secret')} empty. Copy a secret on its own.` : copied,
      { id: 'copy' },
    );
  } catch (error) {
    toast.error(`Nothing was copied. ${readError(error).message}`, { id: 'copy' });
  }
}
