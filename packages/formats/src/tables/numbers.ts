export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** One mark before exactly three digits: a fraction, or thousands. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;

export type NumberText =
  | { readonly kind: 'clear'; readonly value: number; readonly mark?: DecimalMark }
  | { readonly kind: 'ambiguous'; readonly mark: DecimalMark };

/** What a cell says as a number, with the decimal mark that it shows. */
export function scanNumber(cell: string): NumberText | undefined {
  const text = cell.replace(/^[−–]/, '-');
  if (PLAIN.test(text)) {
    const mark = text.includes('.') ? '.' : text.includes(',') ? ',' : undefined;
    if (mark && AMBIGUOUS.test(text)) return { kind: 'ambiguous', mark };
    return { kind: 'clear', value: Number(mark === ',' ? text.replace(',', '.') : text), mark };
  }
  const grouped = GROUPED.exec(text);
  if (!grouped) return undefined;
  const [, whole, separator, mark, fraction = '0'] = grouped;
  const value = Number(`${whole.replaceAll(separator, '')}.${fraction}`);
  return { kind: 'clear', value, mark: mark as DecimalMark | undefined };
}

/** The value of a cell such as `1,234`, once the decimal mark is known. */
export function resolveNumber(cell: string, decimal: DecimalMark): number {
  const text = cell.replace(/^[−–]/, '-');
  return Number(text.replace(/[.,]/, (mark) => (mark === decimal ? '.' : '')));
}

/** The decimal marks that some cells show beyond doubt. */
export function decimalMarks(cells: readonly string[]): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const cell of cells) {
    const number = scanNumber(splitUnit(cell)?.[0] ?? cell);
    if (number?.kind === 'clear' && number.mark) marks.add(number.mark);
  }
  return marks;
}

/** Parts a cell such as `2.8 m` into number and unit. */
export function splitUnit(cell: string): [number: string, unit: string] | undefined {
  const parts = /^(.*\d)\s*([\p{L}°]+)$/u.exec(cell.length > 64 ? '' : cell);
  return parts ? [parts[1], parts[2]] : undefined;
}
