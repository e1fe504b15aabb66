import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { readLines } from '../text/read-text';
import { counted, quote, quoteList } from '../text/wording';
import { COMMENT_MARK, splitCells, type Delimiter } from './cells';
import {
  findHeader,
  looksNumeric,
  matchColumn,
  ROS_FIELD,
  unitsRow,
  type ColumnSpec,
} from './header';

/** How a table is laid out, as its first lines show it. */
export interface Layout {
  readonly delimiter: Delimiter;
  readonly headings: readonly string[];
  /** From a row of units under the header. */
  readonly units: readonly (string | undefined)[];
  /** Line numbers count from 1. Without a header, this one is 0. */
  readonly headerLine: number;
  readonly firstDataLine: number;
  /** A row before that, which has lost its beginning. */
  readonly tornLine?: number;
  /** The cells of the first rows. */
  readonly sample: readonly (readonly string[])[];
}

export async function readLayout(
  source: ByteSource,
  specs: readonly ColumnSpec[],
  columns?: readonly string[],
): Promise<Layout> {
  const lines: readonly string[] = (await readLines(source).next()).value?.lines ?? [];
  const firstText = lines.find((line) => line.trim() !== '' && !COMMENT_MARK.test(line));
  if (columns) return namedLayout(source.name, lines, specs, columns);
  const header = findHeader(lines, specs);
  if (!header) {
    if (firstText === undefined) throw new FormatError(source.name, 'the file is empty');
    // A lone column needs no name.
    if (specs.length === 1 && looksNumeric(firstText.trim())) {
      const sample = lines.map((line) => [line.trim()]);
      const headings = [specs[0].names[0]];
      return { delimiter: ';', headings, units: [], headerLine: 0, firstDataLine: 1, sample };
    }
    const expected = quoteList(specs.map((spec) => spec.names[0]));
    const reason = `no header names a column such as ${expected}; the file starts with ${quote(firstText)}. Add a header, or name the "columns" beside its "file" in the scene`;
    throw new FormatError(source.name, reason);
  }

  const { index, headings } = header;
  // A lone column has no delimiter, and its commas are decimal.
  const delimiter = headings.length === 1 ? ';' : header.delimiter;
  const rows = lines.slice(index + 1).map((line) => splitCells(line, delimiter) ?? []);
  const next = rows.findIndex((cells) => cells.some((cell) => cell !== ''));
  const units = next < 0 ? undefined : unitsRow(rows[next]);
  if (units && delimiter === ' ' && units.length !== headings.length) {
    const reason = 'the units do not line up with the columns; write - for a column without one';
    throw new FormatError(source.name, reason, `line ${index + next + 2}`);
  }
  const skipped = units ? next + 1 : 0;
  return {
    delimiter,
    headings,
    units: units ?? rosUnits(headings),
    headerLine: index + 1,
    firstDataLine: index + 2 + skipped,
    sample: rows.slice(skipped),
  };
}

/** `rostopic echo -p` writes `%time` and its stamps in nanoseconds. */
function rosUnits(headings: readonly string[]): (string | undefined)[] {
  if (!headings.some((heading) => heading.startsWith(ROS_FIELD))) return [];
  return headings.map((heading) => (/^%?time$|\.stamp$/.test(heading) ? 'ns' : undefined));
}

/** The rarer first: a line with semicolons may also fall into as many cells at its decimal commas. */
const UNNAMED_DELIMITERS: readonly Delimiter[] = [';', '\t', '|', ',', ' '];

/** With its headings given, a table starts at the first line that has a number where one belongs. */
function namedLayout(
  file: string,
  lines: readonly string[],
  specs: readonly ColumnSpec[],
  headings: readonly string[],
): Layout {
  const numeric = specs.flatMap((spec) => (spec.dimension ? matchColumn(headings, spec) : []));
  let torn: { line: number; error: FormatError } | undefined;
  for (const [index, line] of lines.entries()) {
    const present = UNNAMED_DELIMITERS.filter((mark) => line.trim().includes(mark));
    const fitting = present.find((mark) => splitCells(line, mark)?.length === headings.length);
    const delimiter = headings.length === 1 ? ';' : (fitting ?? present[0] ?? ';');
    const cells = splitCells(line, delimiter) ?? [];
    if (COMMENT_MARK.test(line) || !looksNumeric(cells[numeric[0]?.index ?? 0] ?? '')) continue;
    if (cells.length < headings.length || cells.slice(headings.length).some(Boolean)) {
      const reason = `the row has ${counted(cells.length, 'cell')}, and "columns" names ${headings.length}`;
      // A capture may begin inside a row.
      if (torn) throw torn.error;
      torn = { line: index + 1, error: new FormatError(file, reason, `line ${index + 1}`) };
      continue;
    }
    const sample = lines.slice(index).map((row) => splitCells(row, delimiter) ?? []);
    return {
      delimiter,
      headings,
      units: [],
      headerLine: 0,
      firstDataLine: index + 1,
      sample,
      tornLine: torn?.line,
    };
  }
  throw torn?.error ?? new FormatError(file, 'no row has numbers where "columns" expects them');
}
