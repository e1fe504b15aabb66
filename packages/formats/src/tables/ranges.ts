import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { quote, quoteList, suggest } from '../text/wording';
import type { TableOptions } from './cell-reader';
import { RANGE_COLUMNS } from './columns';
import type { ColumnSpec } from './header';
import { NumberColumn } from './number-column';
import { openTable, type Row, type Table } from './table';

/** The ranges of a table, in the order of the file. */
export interface RangeList {
  readonly time: NumberColumn;
  /** An index into the anchor ids. */
  readonly anchor: NumberColumn;
  /** NaN for a missed range, which still shows that there was a frame. */
  readonly range: NumberColumn;
  /** Empty if the table has none, and NaN where a cell is. */
  readonly amplitude: NumberColumn;
  /** The time of a frame that the end of the file has cut short. */
  readonly cutTime?: number;
  readonly warnings: readonly string[];
}

type AddRange = (time: number, anchor: number, range?: number, amplitude?: number) => void;

/** In metres. Ultra-wideband does not reach so far, so such ranges are in another unit. */
const IMPOSSIBLE_RANGE = 1000;

/** In metres. Ranges that are mostly longer may be in centimetres. */
const DOUBTFUL_RANGE = 100;

/** Reads ranges from one row for each (`time,anchor,range`), or from one column for each anchor. */
export async function readRangeList(
  source: ByteSource,
  anchors: readonly string[],
  options?: TableOptions,
): Promise<RangeList> {
  const anchorColumns = Object.fromEntries(anchors.map((id, n) => [`#${n}`, anchorColumn(id)]));
  const specs: Record<string, ColumnSpec> = { ...RANGE_COLUMNS, ...anchorColumns };
  const table = await openTable(source, specs, options);
  table.require('time');
  const isWide = !table.has('range') && Object.keys(anchorColumns).some(table.has);

  const [time, anchor, range, amplitude] = [0, 0, 0, 0].map(() => new NumberColumn());
  const hasAmplitudes = !isWide && table.has('amplitude');
  const add: AddRange = (rowTime, rowAnchor, rowRange = NaN, rowAmplitude = NaN) => {
    time.push(rowTime);
    anchor.push(rowAnchor);
    range.push(rowRange);
    if (hasAmplitudes) amplitude.push(rowAmplitude);
  };
  const warnings: string[] = [];
  const readRow = isWide
    ? wideRows(source.name, table, anchors, add, warnings)
    : longRows(source.name, table, anchors, add);

  let tag: string | undefined;
  let lastTimeCell = '';
  const cut = await table.forEachRow((row) => {
    tag ??= row.text('tag');
    if (row.text('tag') !== tag) {
      row.fail(
        `the table mixes the tags ${quoteList([tag, row.text('tag')])}; keep one tag's rows`,
      );
    }
    lastTimeCell = row.text('time');
    readRow(row);
  });

  const isFrameCut = !isWide && cut?.cells[table.indexOf('time') ?? 0] === lastTimeCell;
  const hasUnit = Object.keys(specs).some((key) => key !== 'time' && table.unitOf(key));
  return {
    time,
    anchor,
    range,
    amplitude,
    cutTime: isFrameCut ? time.at(time.length - 1) : undefined,
    warnings: [...table.warnings, ...warnings, ...checkSize(source.name, range, hasUnit)],
  };
}

function anchorColumn(id: string): ColumnSpec {
  const words = ['range', 'distance', 'dist', 'anchor', 'r', 'd'];
  const names = [id, ...words.map((word) => `${word} ${id}`), `${id} range`, `${id} distance`];
  return { names, dimension: 'length' };
}

function longRows(
  file: string,
  table: Table<string>,
  anchors: readonly string[],
  add: AddRange,
): (row: Row<string>) => void {
  if (!table.has('range') && !table.has('anchor')) {
    const reason = `the header needs "anchor" and "range", or a column for each of the anchors ${quoteList(anchors)}; it has ${quoteList(table.headings)}`;
    throw new FormatError(file, reason);
  }
  table.require('range');
  if (anchors.length > 1) table.require('anchor');
  const indices = new Map(anchors.map((id, n) => [id, n]));
  if (!table.has('anchor')) indices.set('', 0);
  const inDecibels = /^db/i.test(table.unitOf('amplitude') ?? '');

  const findAnchor = (row: Row<string>): number => {
    const name = row.text('anchor');
    // Spreadsheets turn 007 into 7, and pandas turns 7 into 7.0. An apostrophe keeps =A as text.
    const plain = (id: string): string =>
      id
        .normalize()
        .toLowerCase()
        .replace(/^'(?=[=+\-@])/, '')
        .replace(/^0*(\d+)([.,]0*)?$/, '$1');
    const [match, rival] = anchors.filter((id) => plain(id) === plain(name));
    if (match === undefined || rival !== undefined) {
      row.fail(`the scene has no anchor ${quote(name)}; ${suggest(name, anchors)}`);
    }
    indices.set(name, anchors.indexOf(match));
    return anchors.indexOf(match);
  };

  return (row) => {
    const level = row.optionalNumber('amplitude');
    if (level !== undefined && level < 0 && !inDecibels) {
      row.fail('an amplitude cannot be negative; for decibels, head the column "amplitude [dB]"');
    }
    const amplitude = level !== undefined && inDecibels ? 10 ** (level / 20) : level;
    const anchor = indices.get(row.text('anchor')) ?? findAnchor(row);
    add(row.number('time'), anchor, row.optionalNumber('range'), amplitude);
  };
}

function wideRows(
  file: string,
  table: Table<string>,
  anchors: readonly string[],
  add: AddRange,
  warnings: string[],
): (row: Row<string>) => void {
  const keys = anchors.map((_, n) => `#${n}`);
  const used = [...keys, 'time', 'tag', 'anchor'].map(table.indexOf);
  const unused = table.headings.filter((heading, n) => heading !== '' && !used.includes(n));
  if (unused.length > 0) {
    warnings.push(`${file}: left out ${quoteList(unused)}, as the scene has no such anchor`);
  }
  return (row) => {
    const time = row.number('time');
    keys.forEach((key, anchor) => {
      if (table.has(key)) add(time, anchor, row.optionalNumber(key));
    });
  };
}

/** Questions ranges whose size suggests a unit that the header does not give. */
function checkSize(file: string, ranges: NumberColumn, hasUnit: boolean): string[] {
  let [count, doubtful, impossible] = [0, 0, 0];
  for (let n = 0; n < ranges.length; n++) {
    const range = ranges.at(n);
    if (!Number.isNaN(range)) count++;
    if (range > DOUBTFUL_RANGE) doubtful++;
    if (range > IMPOSSIBLE_RANGE) impossible++;
  }
  if (count === 0) throw new FormatError(file, 'the table has no ranges');
  if (hasUnit || doubtful <= count / 2) return [];
  const advice = 'give their unit in the header, as in "range [mm]", "range [cm]" or "range [m]"';
  if (impossible > count / 2) {
    throw new FormatError(file, `most ranges are over ${IMPOSSIBLE_RANGE} m; ${advice}`);
  }
  return [`${file}: most ranges are over ${DOUBTFUL_RANGE} m; ${advice}`];
}
