import { unitScale, type Dimension } from '../text/units';
import { COMMENT_MARK, DELIMITERS, isMissing, splitCells, type Delimiter } from './cells';

/** A column that a reader looks for. */
export interface ColumnSpec {
  /** Its headings, the usual one first. Letter case, spaces and underscores do not count. */
  readonly names: readonly string[];
  /** With it, a unit in the heading or in a cell is converted to SI. */
  readonly dimension?: Dimension;
}

export interface ColumnMatch {
  readonly index: number;
  /** The place of the heading in the column's `names`. */
  readonly rank: number;
  readonly unit?: string;
}

export interface Header {
  /** An index into the lines that were searched. */
  readonly index: number;
  readonly delimiter: Delimiter;
  readonly headings: readonly string[];
}

/** No title is longer. */
const SEARCHED_LINES = 200;
const LONGEST_HEADING = 100;

const BRACKETED_UNIT = /^(.+?)[\s_]*[[({]\s*(?:in\s+)?([^\])}]*?)\s*[\])}]$/;
const APPENDED_UNIT = /^(.+?)(?:[\s_]in[\s_]|[\s_/.,-]+)([\p{L}°]+)$/u;
const CAPITALISED_UNIT = /^(.*[a-z\d])([A-Z][a-z]+|M|S)$/;

/** `rostopic echo -p` puts this before the name of each field of a message. */
export const ROS_FIELD = 'field.';

/** A name without what does not count in it. */
function plainName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\u200b\ufeff]+|(?<=\p{L})[-.](?=\p{L})/gu, '');
}

/** The headings that fit a column, those with its most usual name first. */
export function matchColumn(headings: readonly string[], spec: ColumnSpec): ColumnMatch[] {
  const names = spec.names.map(plainName);
  const isUnit = (unit: string): boolean =>
    spec.dimension !== undefined && unitScale(unit, spec.dimension) !== undefined;
  const matches = headings.flatMap((heading, index): ColumnMatch[] => {
    if (heading.length > LONGEST_HEADING) return [];
    const readings: [name: string, unit?: string][] = [[heading]];
    if (heading.startsWith(ROS_FIELD)) readings.push([heading.slice(ROS_FIELD.length)]);
    const bracketed = BRACKETED_UNIT.exec(heading.normalize('NFKC'));
    if (bracketed) readings.push([bracketed[1], bracketed[2] || undefined]);
    for (const parts of [APPENDED_UNIT.exec(heading), CAPITALISED_UNIT.exec(heading)]) {
      if (parts && isUnit(parts[2])) readings.push([parts[1], parts[2]]);
    }
    return readings
      .map(([name, unit]) => ({ index, unit, rank: names.indexOf(plainName(name)) }))
      .filter(({ rank }) => rank >= 0)
      .slice(0, 1);
  });
  return matches.sort((a, b) => a.rank - b.rank);
}

/**
 * Finds the line, and the delimiter, that name the most columns. Of two that name as many, a title
 * is the earlier. A line that starts with a comment mark counts, because NumPy writes headers so.
 */
export function findHeader(
  lines: readonly string[],
  specs: readonly ColumnSpec[],
): Header | undefined {
  let best: Header | undefined;
  let bestScore = 0;
  for (const [index, line] of lines.slice(0, SEARCHED_LINES).entries()) {
    if (best && isNumericRow(line, best)) break;
    if (!/[\p{L}]/u.test(line)) continue;
    for (const delimiter of DELIMITERS) {
      const headings = splitCells(line.replace(/^ *(#+|%+|\/\/) */, ''), delimiter) ?? [];
      const named = specs.filter((spec) => matchColumn(headings, spec).length > 0).length;
      // Words of a title fall apart at spaces, so a true delimiter wins a tie.
      const score = named - (delimiter === ' ' ? 0.5 : 0);
      const isLater = best && best.index < index && line !== lines[best.index];
      if (score > bestScore || (score === bestScore && isLater)) {
        [best, bestScore] = [{ index, delimiter, headings }, score];
      }
    }
  }
  return best;
}

/** Whether the data have begun. A line of a preamble, such as `rate,10`, has only one number. */
function isNumericRow(line: string, { delimiter, headings }: Header): boolean {
  if (COMMENT_MARK.test(line)) return false;
  const cells = splitCells(line, delimiter) ?? [];
  const numbers = cells.filter(looksNumeric).length;
  return cells.length === headings.length && numbers >= Math.min(2, headings.length);
}

export function looksNumeric(cell: string): boolean {
  return /^[+−-]?[.,]?\d/.test(cell);
}

/** The units of a second header row, such as `s,,mm`, if that is what the cells are. */
export function unitsRow(cells: readonly string[]): (string | undefined)[] | undefined {
  const units = cells.map((cell) => cell.replace(/^[[(]|[\])]$/g, ''));
  const dimensions: Dimension[] = ['length', 'time', 'angle'];
  const isUnit = (unit: string): boolean => dimensions.some((kind) => unitScale(unit, kind));
  if (cells.some(looksNumeric) || !units.some(isUnit)) return undefined;
  return units.map((unit) => (isMissing(unit) ? undefined : unit));
}

/** `A1` of `A1 [mm]` or `A1_mm`. */
export function withoutUnit(heading: string, dimension: Dimension): string {
  if (heading.length > LONGEST_HEADING) return heading;
  const parts = BRACKETED_UNIT.exec(heading.normalize('NFKC')) ?? APPENDED_UNIT.exec(heading);
  return parts && unitScale(parts[2], dimension) ? parts[1] : heading;
}
