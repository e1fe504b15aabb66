import { munkres } from 'munkres';

/** An expected range and the measured one assigned to it, as indices into their lists. */
export interface Match {
  readonly expected: number;
  readonly measured: number;
}

/**
 * Pairs expected with measured ranges, one to one, for the least sum of differences, where a
 * difference counts as `cutoff` at most. Pairs that differ by `cutoff` or more are left out.
 * The matches are in the order of `expected`.
 */
export function associate(
  expected: readonly number[],
  measured: readonly number[],
  cutoff: number,
): Match[] {
  // A range with no partner inside the cut-off costs the same in every assignment.
  const rows = indicesNear(expected, measured, cutoff);
  const columns = indicesNear(measured, expected, cutoff);
  if (rows.length === 0) return [];
  const costs = rows.map((i) =>
    columns.map((j) => Math.min(cutoff, Math.abs(expected[i] - measured[j]))),
  );
  return munkres(costs)
    .filter(([row, column]) => costs[row][column] < cutoff)
    .map(([row, column]) => ({ expected: rows[row], measured: columns[column] }))
    .sort((a, b) => a.expected - b.expected);
}

function indicesNear(
  ranges: readonly number[],
  others: readonly number[],
  cutoff: number,
): number[] {
  const indices: number[] = [];
  for (let i = 0; i < ranges.length; i++) {
    let j = 0;
    while (j < others.length && !(Math.abs(ranges[i] - others[j]) < cutoff)) j++;
    if (j < others.length) indices.push(i);
  }
  return indices;
}
