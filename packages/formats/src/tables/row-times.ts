import { FormatError } from '../format-error';
import { quoteList } from '../text/wording';
import type { Row, Table } from './table';

/** Gives a row's time. `link` names what it measures, where a frame has several rows. */
export type RowClock = (row: Row<string>, tag: string, link?: string) => number;

/** The time of frame n. Fifteen digits make frame 3 at 0.1 s come at 0.3 s, as a table would say. */
export function frameTime(frame: number, interval: number): number {
  return Number((frame * interval).toPrecision(15));
}

/**
 * Rows are timed by their `time` column. Without one, frames are `frameInterval` apart. They are
 * counted by a column such as `seq`, or else a tag's next frame begins when a link comes again.
 */
export function createRowClock(
  file: string,
  table: Table<string>,
  frameInterval: number | undefined,
): RowClock {
  if (table.has('time')) return (row) => row.number('time');
  if (frameInterval === undefined) {
    const reason = `there is no column "time"; the header has ${quoteList(table.headings)}. For a table with no times, give "frameInterval" beside its "file" in the scene`;
    throw new FormatError(file, reason, table.headerPlace);
  }
  const tags = new Map<string, { frame: number; links: Set<string> }>();
  let [count, turns] = [0, 0];
  return (row, tag, link) => {
    if (table.has('frame')) {
      // A sequence number of one or two bytes wraps round.
      const given = row.number('frame');
      turns += [2 ** 8, 2 ** 16].find((size) => isWrap(count, given, size)) ?? 0;
      count = given;
      return frameTime(turns + count, frameInterval);
    }
    if (link === undefined && !table.has('tag')) return frameTime(row.index, frameInterval);
    const own = tags.get(tag) ?? { frame: 0, links: new Set() };
    tags.set(tag, own);
    if (own.links.has(link ?? '')) {
      own.frame++;
      own.links.clear();
    }
    own.links.add(link ?? '');
    return frameTime(own.frame, frameInterval);
  };
}

/** The share of a counter's size that may be lost around its wrap. */
const WRAP_MARGIN = 1 / 16;

function isWrap(before: number, after: number, size: number): boolean {
  return before < size && before - after > size * (1 - WRAP_MARGIN);
}
