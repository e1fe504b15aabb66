import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import { munkres } from 'munkres';

export interface OspaOptions {
  /** What a missing, spare or distant point costs, in metres. Default 1. */
  readonly cutoff?: number;
  /** The power in which errors are averaged, 1 or more. Default 1. */
  readonly order?: number;
}

/**
 * The optimal sub-pattern assignment distance between two sets of points, in metres. It scores a
 * map's misplaced, missing and false features in one figure, from 0 to the cut-off.
 */
export function ospa(
  a: readonly Point[],
  b: readonly Point[],
  { cutoff = 1, order = 1 }: OspaOptions = {},
): number {
  if (!(cutoff > 0 && order >= 1)) {
    throw new RangeError('OSPA needs a positive cut-off and an order of 1 or more');
  }
  const count = Math.max(a.length, b.length);
  if (count === 0) return 0;
  if (a.length === 0 || b.length === 0) return cutoff;
  const costs = a.map((p) => b.map((q) => Math.min(cutoff, distance(p, q)) ** order));
  const paired = munkres(costs).reduce((sum, [i, j]) => sum + costs[i][j], 0);
  const unpaired = Math.abs(a.length - b.length) * cutoff ** order;
  return ((paired + unpaired) / count) ** (1 / order);
}
