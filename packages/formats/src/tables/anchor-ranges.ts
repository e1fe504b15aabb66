import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import { isMeasured, Readings } from '../readings/readings';
import { counted, quote, quoteList } from '../text/wording';
import type { TableOptions } from './cell-reader';
import { DIFFERENCE_COLUMNS, RANGE_COLUMNS } from './columns';
import { checkSize } from './range-size';
import { openTable, type Table } from './table';

export interface AnchorRanges {
  /** In metres, in the order of the file. There is at least one. */
  readonly ranges: readonly {
    readonly from: string;
    readonly to: string;
    readonly range: number;
  }[];
  /** Every id that the file names, in the order of first mention, even if all its rangings failed. */
  readonly ids: readonly string[];
  readonly warnings: readonly string[];
}

const ends = (...names: string[]): { names: string[] } => ({ names });
const { range, time, frame, from, to, tag, anchor } = RANGE_COLUMNS;
const COLUMNS = {
  range,
  time,
  frame,
  first: ends(...DIFFERENCE_COLUMNS.first.names, 'node a', 'node 1', 'first', 'i'),
  second: ends(
    ...DIFFERENCE_COLUMNS.second.names.filter((name) => name !== 'anchor'),
    'node b',
    'node 2',
    'second',
    'j',
  ),
  from: ends(...from.names, 'from anchor', 'anchor from', 'tx'),
  to: ends(...to.names, 'to anchor', 'anchor to', 'rx'),
  tag,
  anchor,
};
type Key = keyof typeof COLUMNS;

/** The headings that name the two ends of a range, the clearest first. */
const END_COLUMNS: readonly (readonly [Key, Key])[] = [
  ['first', 'second'],
  ['from', 'to'],
  ['tag', 'anchor'],
];

/** Reads a table of ranges between anchors: two columns of ids, and `range`. */
export async function readAnchorRanges(
  source: ByteSource,
  options: TableOptions = {},
): Promise<AnchorRanges> {
  const table = await openTable(source, COLUMNS, options);
  table.require('range');
  const readings = new Readings(source.name);
  const columns = findEnds(table, readings);
  // Letter case does not count in an id, and its first spelling is kept.
  const spellings = new Map<string, string>();
  const idOf = (cell: string): string => {
    const key = cell.normalize().toLowerCase();
    if (!spellings.has(key)) spellings.set(key, cell);
    checkLimit(source.name, spellings.size, LIMITS.radioNames, 'names');
    return spellings.get(key) ?? cell;
  };
  await table.forEachSoundRow((row) => {
    const cells = columns.map(row.cell);
    if (cells.includes('')) row.fail('an anchor has no name');
    const [first, second] = cells.map(idOf);
    const value = row.optionalNumber('range') ?? NaN;
    // The diagonal of a matrix of distances is no fault.
    if (first === second && value > 0) row.fail('a range needs two anchors, and both are the same');
    if (first !== second) readings.add({ time: 0, tag: first, anchor: second, value });
  });

  // A bad row counts for the order of its anchors, but its words alone make none.
  const named = new Set([...readings.tags.all, ...readings.anchors.all]);
  checkLimit(source.name, named.size, LIMITS.anchors, 'anchors');
  const ranges = Array.from({ length: readings.length }, (_, n) => n)
    .filter((n) => isMeasured(readings, n))
    .map((n) => readings.at(n))
    .map(({ tag = '', anchor, value }) => ({ from: tag, to: anchor, range: value }));
  if (ranges.length === 0) throw new FormatError(source.name, 'it has no ranges');
  checkSize(readings, 'range', table.unitOf('range') !== undefined);
  const failed = readings.length - ranges.length;
  if (failed > 0)
    readings.warn(`left out ${counted(failed, 'row')} whose range is empty or not positive`);
  return {
    ranges,
    ids: [...spellings.values()].filter((id) => named.has(id)),
    warnings: [...table.warnings, ...readings.warnings],
  };
}

/** The two columns of ids, the left one first. */
function findEnds(table: Table<Key>, readings: Readings): number[] {
  const named = END_COLUMNS.find((keys) => keys.every(table.has));
  if (named) return named.map((key) => table.indexOf(key) ?? 0).sort((a, b) => a - b);
  const taken = (['range', 'time', 'frame'] as const).map(table.indexOf);
  const rest = [...table.headings.keys()].filter(
    (n) => !taken.includes(n) && table.headings[n] !== '',
  );
  if (rest.length !== 2) {
    const reason = `the header needs two columns of ids, such as "from" and "to"; it has ${quoteList(table.headings)}`;
    throw new FormatError(readings.file, reason, table.headerPlace);
  }
  readings.warn(
    `took the columns ${rest.map((n) => quote(table.headings[n])).join(' and ')} for the anchors`,
  );
  return rest;
}
