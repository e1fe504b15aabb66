import type { Point } from '@mint-uwb/geometry';
import { rounded, significant } from '../text/rounding';
import { formatCsvRow, type Cell } from './csv';

/** What the paths table needs of one anchor's part of a frame, as a tracker's `links()` gives it. */
export interface LinkPaths {
  readonly anchor: string;
  readonly measured: readonly {
    readonly range: number;
    readonly amplitude?: number;
    readonly sinr?: number;
  }[];
  readonly expected: readonly {
    readonly id: string;
    readonly position: Point;
    readonly origin: string;
    readonly order?: number;
    readonly range: number;
    readonly match?: {
      readonly index: number;
      readonly probability: number;
      readonly residual: number;
      readonly rangeSigma: number;
      readonly sinr?: number;
    };
  }[];
}

export const PATHS_CSV_HEADER =
  'time,anchor,state,va,va_x,va_y,origin,order,expected_range,range,amplitude,sinr_db,residual,range_sigma,probability\n';

/** For rows that were given a tag. */
export const TAGGED_PATHS_CSV_HEADER = `${PATHS_CSV_HEADER.trimEnd()},tag\n`;

/**
 * One frame's lines of the paths table: each expected path, `matched` or `missed`, and then each
 * measured path that went to no VA, as `unexplained`. A tag becomes the last column.
 */
export function formatPathRows(time: number, links: readonly LinkPaths[], tag?: string): string {
  const rows: Cell[][] = [];
  const blanks = (count: number): Cell[] => new Array<Cell>(count).fill(undefined);
  for (const { anchor, measured, expected } of links) {
    for (const { id, position, origin, order, range, match } of expected) {
      const prediction = [id, ...position.map(rounded), origin, order, rounded(range)];
      if (!match) {
        rows.push([time, anchor, 'missed', ...prediction, ...blanks(6)]);
        continue;
      }
      const path = measured[match.index];
      const found = measuredCells({ ...path, sinr: match.sinr ?? path.sinr });
      const fit = [match.residual, match.rangeSigma, match.probability].map(rounded);
      rows.push([time, anchor, 'matched', ...prediction, ...found, ...fit]);
    }
    const taken = new Set(expected.map(({ match }) => match?.index));
    for (const path of measured.filter((_, index) => !taken.has(index))) {
      rows.push([time, anchor, 'unexplained', ...blanks(6), ...measuredCells(path), ...blanks(3)]);
    }
  }
  return rows.map((row) => formatCsvRow(tag === undefined ? row : [...row, tag])).join('');
}

function measuredCells({
  range,
  amplitude = NaN,
  sinr = NaN,
}: LinkPaths['measured'][number]): Cell[] {
  return [rounded(range), significant(amplitude), Math.round(1000 * Math.log10(sinr)) / 100];
}
