/** The statement with only the start of its SELECT list, or null when that list takes two lines at most. */
export function foldColumns(sql: string): string | null {
  const lines = sql.split('\n');
  const [start = -1, end = -1] = ['SELECT ', 'FROM '].map((word) => lines.findIndex((line) => line.startsWith(word)));
  if (start < 0 || end - start <= 2) return null;
  return lines.toSpliced(start, end - start, `${lines[start] ?? ''} …`).join('\n');
}
