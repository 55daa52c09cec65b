/** "1 row", "1,500 rows". `adjective` goes before the noun, as in "2 live rows". */
export function countOfRows(count: number, adjective?: string): string {
  return [count.toLocaleString('en'), adjective, count === 1 ? 'row' : 'rows'].filter(Boolean).join(' ');
}
