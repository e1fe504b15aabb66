import Papa from 'papaparse';

export type Cell = string | number | undefined;

/** What a spreadsheet would take for a formula. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

/**
 * One line of CSV, with its line end. Text that looks like a formula gets a leading apostrophe, so
 * that a spreadsheet keeps it as text. A number that is not finite is an empty cell.
 */
export function formatCsvRow(cells: readonly Cell[]): string {
  return `${cells.map(formatCell).join(',')}\n`;
}

function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  if (/^\w*$/.test(cell)) return cell;
  // Where the list separator is a semicolon, an unquoted one would start a new cell.
  return Papa.unparse([[cell]], { escapeFormulae: FORMULA, quotes: /[;\t]/.test(cell) });
}
