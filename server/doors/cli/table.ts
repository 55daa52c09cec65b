const MAX_WIDTH = 48;

/** One line of text that cannot move the terminal's cursor or change its colours. */
export function printable(value: unknown): string {
  const text = value === null ? 'NULL' : typeof value === 'string' ? value : JSON.stringify(value);
  return text.replace(/\p{Cc}/gu, (control) =>
    JSON.stringify(control)
      .slice(1, -1)
      .replace(/\p{Cc}/u, '?'),
  );
}

/**
 * Prints rows in aligned columns, a batch at a time. The first batch sets the widths, and a longer value pushes its
 * row's others along: nothing is cut.
 */
export function tablePrinter(headers: string[]): (rows: unknown[][]) => string {
  let widths: number[] | undefined;
  const line = (cells: string[]) =>
    `${cells.map((cell, index) => (index < cells.length - 1 ? cell.padEnd(widths?.[index] ?? 0) : cell)).join('  ')}\n`;
  return (rows) => {
    const texts = rows.map((row) => row.map(printable));
    if (widths) return texts.map(line).join('');
    const names = headers.map(printable);
    widths = names.map((name, index) =>
      texts.reduce((width, row) => Math.max(width, Math.min(row[index]?.length ?? 0, MAX_WIDTH)), name.length),
    );
    return [names, widths.map((width) => '─'.repeat(width)), ...texts].map(line).join('');
  };
}
