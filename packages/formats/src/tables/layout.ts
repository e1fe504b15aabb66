import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { readLines } from '../text/read-text';
import { quote, quoteList } from '../text/wording';
import { COMMENT_MARK, splitCells, type Delimiter } from './cells';
import { findHeader, looksNumeric, unitsRow, type ColumnSpec } from './header';

/** How a table is laid out, as its first lines show it. */
export interface Layout {
  readonly delimiter: Delimiter;
  readonly headings: readonly string[];
  /** From a row of units under the header. */
  readonly units: readonly (string | undefined)[];
  /** Line numbers count from 1. Without a header, this one is 0. */
  readonly headerLine: number;
  readonly firstDataLine: number;
  /** The cells of the first rows. */
  readonly sample: readonly (readonly string[])[];
}

export async function readLayout(
  source: ByteSource,
  specs: readonly ColumnSpec[],
): Promise<Layout> {
  const lines: readonly string[] = (await readLines(source).next()).value?.lines ?? [];
  const firstText = lines.find((line) => line.trim() !== '' && !COMMENT_MARK.test(line));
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
    const reason = `no header names a column such as ${expected}; the file starts with ${quote(firstText)}`;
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
    units: units ?? [],
    headerLine: index + 1,
    firstDataLine: index + 2 + skipped,
    sample: rows.slice(skipped),
  };
}
