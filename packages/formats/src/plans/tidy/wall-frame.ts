import type { Point, Wall } from '@mint-uwb/geometry';
import Flatbush from 'flatbush';
import { FormatError } from '../../format-error';

/** A drawn floor needs a few thousand comparisons. Hatching that fills a floor needs billions. */
const MOST_COMPARISONS = 10_000_000;

export function wallLength({ from, to }: Wall): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/** Coordinates of a point along a wall from its start, and across it to the left. */
export function wallFrame(wall: Wall): (point: Point) => [along: number, across: number] {
  const length = wallLength(wall);
  const [x, y] = wall.from;
  const [dx, dy] = [(wall.to[0] - x) / length, (wall.to[1] - y) / length];
  return (point) => [
    (point[0] - x) * dx + (point[1] - y) * dy,
    (point[1] - y) * dx - (point[0] - x) * dy,
  ];
}

/** Finds the walls whose bounding boxes come within `reach` of a wall's. `walls` must not be empty. */
export function neighbourFinder(
  walls: readonly Wall[],
  reach: number,
  file: string,
): (wall: Wall) => number[] {
  const index = new Flatbush(walls.length);
  for (const wall of walls) index.add(...boxAround(wall, 0));
  index.finish();
  let comparisons = 0;
  return (wall) => {
    const found = index.search(...boxAround(wall, reach));
    comparisons += found.length;
    if (comparisons <= MOST_COMPARISONS) return found;
    const cause =
      'too many lines lie over one another to be walls; leave hatching out with "layers" (--layers)';
    throw new FormatError(file, cause);
  };
}

function boxAround({ from, to }: Wall, margin: number): [number, number, number, number] {
  return [
    Math.min(from[0], to[0]) - margin,
    Math.min(from[1], to[1]) - margin,
    Math.max(from[0], to[0]) + margin,
    Math.max(from[1], to[1]) + margin,
  ];
}
