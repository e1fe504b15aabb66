import type { Point, Wall } from '../floor-plan';
import { COINCIDENT, distance } from '../points';
import { splitIntoRuns } from '../runs';

/** Directions closer than this, in radians, are parallel. */
const PARALLEL = 1e-6;

/** Directions wrap around at this angle, in radians, which no drawing favours as it does 0. */
const WRAP_ANGLE = 1;

/** The distance of a point from a wall's endless line, positive on its left. */
function offsetFromLine(point: Point, { from, to }: Wall): number {
  const cross = (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0]);
  return cross / distance(from, to);
}

function direction({ from, to }: Wall): number {
  return (Math.atan2(to[1] - from[1], to[0] - from[0]) - WRAP_ANGLE + 2 * Math.PI) % Math.PI;
}

/**
 * The indices of the reflecting pieces on each line, longest piece first. Pieces of one line give
 * one virtual anchor. Absorbers and walls of no length are in no group.
 */
export function groupCollinear(walls: readonly Wall[]): number[][] {
  const lengths = walls.map(({ from, to }) => distance(from, to));
  const longestFirst = (a: number, b: number): number => lengths[b] - lengths[a] || a - b;
  const reflecting = [...walls.keys()].filter(
    (index) => walls[index].material !== 'absorber' && lengths[index] > COINCIDENT,
  );

  const groups: number[][] = [];
  for (const parallel of splitIntoRuns(reflecting, (index) => direction(walls[index]), PARALLEL)) {
    const reference = walls[parallel.sort(longestFirst)[0]];
    const offset = (index: number): number => offsetFromLine(walls[index].from, reference);
    for (const run of splitIntoRuns(parallel, offset, COINCIDENT)) {
      const [longest, ...others] = run.sort(longestFirst);
      const group = [longest];
      groups.push(group);
      // A run can creep away from its line in steps that are each too small to split it.
      for (const index of others) {
        if (liesOnLine(walls[index], walls[longest])) group.push(index);
        else groups.push([index]);
      }
    }
  }
  return groups.sort((a, b) => a[0] - b[0]);
}

function liesOnLine({ from, to }: Wall, line: Wall): boolean {
  return (
    Math.abs(offsetFromLine(from, line)) <= COINCIDENT &&
    Math.abs(offsetFromLine(to, line)) <= COINCIDENT
  );
}
