import type { Point } from './floor-plan';
import { COINCIDENT } from './points';

/** Sorts items by a key, and splits them wherever the key jumps by more than `gap`. */
export function splitIntoRuns<T>(
  items: readonly T[],
  key: (item: T) => number,
  gap: number,
): T[][] {
  if (items.length === 1) return [[items[0]]];
  const sorted = items.map((item) => ({ item, key: key(item) })).sort((a, b) => a.key - b.key);
  const runs: T[][] = [];
  let previous = -Infinity;
  for (const entry of sorted) {
    if (entry.key - previous > gap) runs.push([]);
    runs[runs.length - 1].push(entry.item);
    previous = entry.key;
  }
  return runs;
}

/** The indices of points that coincide. Groups, and each group's indices, keep the order of the points. */
export function groupCoinciding(points: readonly Point[]): number[][] {
  return splitIntoRuns([...points.keys()], (index) => points[index][0], COINCIDENT)
    .flatMap((run) => splitIntoRuns(run, (index) => points[index][1], COINCIDENT))
    .map((group) => group.sort((a, b) => a - b))
    .sort((a, b) => a[0] - b[0]);
}
