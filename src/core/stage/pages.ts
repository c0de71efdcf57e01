/** Breaks lines into pages of character cells. When there is more than one, each ends with its number. */
export function paginate(lines: string[], columns: number, rows: number): string[][] {
  const piece = new RegExp(`.{1,${Math.max(1, columns)}}`, 'gsu');
  const wrapped = lines.flatMap((line) => line.match(piece) ?? ['']);
  if (wrapped.length <= rows) return [wrapped];
  const perPage = Math.max(1, rows - 1);
  const count = Math.ceil(wrapped.length / perPage);
  return Array.from({ length: count }, (_, page) => [
    ...wrapped.slice(page * perPage, (page + 1) * perPage),
    `(page ${page + 1} of ${count})`,
  ]);
}
