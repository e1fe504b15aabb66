import type { FloorPlan, Point, Wall } from './floor-plan';

/** Places closer than this, in metres, are one place: far above rounding, far below any plan's detail. */
export const COINCIDENT = 1e-6;

/** The least width and depth of a floor that one can move on, in metres. */
const NARROWEST_FLOOR = 1;
/** The space given to each side of a plan that encloses none, in metres. */
const OPEN_SPACE = 2;

/** A rectangle along the axes. */
export interface Bounds {
  readonly min: Point;
  readonly max: Point;
}

/** In metres. */
export function distance(a: Point, b: Point): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  return Math.sqrt(dx * dx + dy * dy);
}

/** The image of a point in a wall's endless line. A wall of no length leaves the point where it is. */
export function mirror(point: Point, { from, to }: Wall): Point {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const lengthSquared = dx * dx + dy * dy;
  if (lengthSquared === 0) return point;
  const shift = (2 * (dx * (point[1] - from[1]) - dy * (point[0] - from[0]))) / lengthSquared;
  return [point[0] + shift * dy, point[1] - shift * dx];
}

/** The distance from a point to the nearest point of a wall. */
export function distanceToWall(point: Point, { from, to }: Wall): number {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const along = ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy || 1);
  const fraction = Math.min(1, Math.max(0, along));
  return distance(point, [from[0] + fraction * dx, from[1] + fraction * dy]);
}

/** The smallest rectangle around the walls and any further points. With neither, it is the origin. */
export function planBounds(plan: FloorPlan, points: readonly Point[] = []): Bounds {
  const [x, y] = plan.walls[0]?.from ?? points[0] ?? [0, 0];
  const min: [number, number] = [x, y];
  const max: [number, number] = [x, y];
  const include = (point: Point): void => {
    min[0] = Math.min(min[0], point[0]);
    min[1] = Math.min(min[1], point[1]);
    max[0] = Math.max(max[0], point[0]);
    max[1] = Math.max(max[1], point[1]);
  };
  for (const wall of plan.walls) {
    include(wall.from);
    include(wall.to);
  }
  points.forEach(include);
  return { min, max };
}

/** The floor to move on: `planBounds`, with space around it if there are no walls or they enclose none. */
export function floorBounds(plan: FloorPlan, points: readonly Point[] = []): Bounds {
  const { min, max } = planBounds(plan, points);
  const narrowerSide = Math.min(max[0] - min[0], max[1] - min[1]);
  const margin = plan.walls.length > 0 && narrowerSide >= NARROWEST_FLOOR ? 0 : OPEN_SPACE;
  return { min: [min[0] - margin, min[1] - margin], max: [max[0] + margin, max[1] + margin] };
}
