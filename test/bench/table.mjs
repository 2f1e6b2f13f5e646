/** Three significant digits, or a dash where there is no figure. */
export const figure = (value) => (Number.isFinite(value) ? `${Number(value.toPrecision(3))}` : '-');

/** A Markdown table whose first column is text and whose others are figures. */
export function formatTable(header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |\n`;
  const alignment = header.map((_, column) => (column === 0 ? '---' : '---:'));
  return [header, alignment, ...rows].map(line).join('');
}
