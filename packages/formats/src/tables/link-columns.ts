import { matchIds } from '../readings/match-ids';
import type { Table } from './table';

/** Which columns of a table with a row for each range name its two radios. */
export interface LinkColumns {
  readonly anchor?: number;
  readonly tag?: number;
  /** They are such as `from` and `to`, so either may hold the anchor. */
  readonly isEitherWay?: boolean;
  /** The anchor's heading is not a known one. */
  readonly isGuess?: boolean;
}

/** The words by which a heading that is not known shows that it names radios. */
const NAMING_WORD = /anchor|beacon|node|device|station|addr|mac|eui|name|\bid|id\b/i;

/** With `anchors`, the cells decide where the headings do not. */
export function findLinkColumns(table: Table<string>, anchors: readonly string[]): LinkColumns {
  const [anchor, tag, from, to] = ['anchor', 'tag', 'from', 'to'].map(table.indexOf);
  const isVague = anchor === undefined || /^(field\.)?id$/i.test(table.headings[anchor]);
  if (isVague && from !== undefined && to !== undefined) {
    return { anchor: to, tag: from, isEitherWay: true };
  }
  const share = (column: number): number => {
    const cells = table.sampleOf(column).filter((cell) => cell !== '');
    if (anchors.length > 1 && new Set(cells).size < 2) return 0;
    return matchIds(cells, anchors).filter((index) => index >= 0).length / (cells.length || 1);
  };
  const repeats = (column: number): boolean => {
    const cells = table.sampleOf(column);
    return new Set(cells).size <= cells.length / 2;
  };
  const fits = (column: number): boolean =>
    anchors.length > 0
      ? share(column) > 0.5
      : NAMING_WORD.test(table.headings[column]) && repeats(column);
  if (anchor !== undefined && (!isVague || fits(anchor))) return { anchor, tag };
  if (anchor === undefined && to !== undefined && (anchors.length === 0 || fits(to)))
    return { anchor: to, tag };
  // A lone anchor needs no column, and any constant one would fit it.
  if (anchors.length === 1) return { anchor, tag };
  const taken = ['time', 'frame', 'range', 'amplitude', 'tag'].map(table.indexOf);
  const found = [...table.headings.keys()].filter((n) => !taken.includes(n) && fits(n));
  return found.length === 1 ? { anchor: found[0], tag, isGuess: true } : { anchor, tag };
}
