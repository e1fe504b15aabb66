import { distanceToWall, type Point, type Wall } from '@mint-uwb/geometry';

/** In metres: from the narrowest gap that a person passes to a double door. */
const DOOR_WIDTH = { least: 0.5, most: 2.2 };
/** In metres to each side of a doorway: half a thick wall, and most of the leaf's swing. */
const KEEP_OUT = 0.6;
/** In metres: how far off a wall's line the opposite jamb may be drawn. */
const ALIGNMENT = 0.06;
/** In metres. A shorter piece is a wall's end cap, or a chord of a pillar. */
const SHORTEST_WALL = 0.3;

/**
 * Whether a point is in or at a doorway: a gap of a door's width in the line of a wall. A plan shows
 * it as open floor with a view of two rooms, but a door closes it and people pass through it.
 */
export function isAtDoorway(point: Point, walls: readonly Wall[]): boolean {
  const near = walls.filter((wall) => distanceToWall(point, wall) <= DOOR_WIDTH.most + KEEP_OUT);
  const isAtGap = (from: Point, end: Point): boolean => {
    const length = Math.hypot(end[0] - from[0], end[1] - from[1]);
    if (length < SHORTEST_WALL) return false;
    const [dx, dy] = [(end[0] - from[0]) / length, (end[1] - from[1]) / length];
    const locate = ([x, y]: Point): Point => [
      (x - end[0]) * dx + (y - end[1]) * dy,
      (y - end[1]) * dx - (x - end[0]) * dy,
    ];
    const [along, across] = locate(point);
    if (along < 0 || along > DOOR_WIDTH.most || Math.abs(across) > KEEP_OUT) return false;
    const width = near.reduce(
      (least, wall) => Math.min(least, wayTo(locate(wall.from), locate(wall.to))),
      Infinity,
    );
    return width >= Math.max(along, DOOR_WIDTH.least) && width <= DOOR_WIDTH.most;
  };
  return near.some(({ from, to }) => isAtGap(from, to) || isAtGap(to, from));
}

/** How far along the x axis, from a wall's end at (0, 0), the wall from `a` to `b` stands in the way. */
function wayTo(a: Point, b: Point): number {
  const crossing = a[0] + (a[1] / (a[1] - b[1])) * (b[0] - a[0]);
  const [isANear, isBNear] = [a, b].map(([, y]) => Math.abs(y) <= ALIGNMENT);
  if (!isANear && !isBNear) {
    return a[1] * b[1] < 0 && crossing > -ALIGNMENT ? crossing : Infinity;
  }
  const onLine = [...(isANear ? [a[0]] : []), ...(isBNear ? [b[0]] : [])];
  // The wall itself and the cap on its end are not in the way.
  return Math.max(...onLine) > ALIGNMENT ? Math.min(...onLine) : Infinity;
}
