import {
  type Bounds,
  createWallIndex,
  floorBounds,
  type FloorPlan,
  type Point,
  type WallIndex,
} from '@mint-uwb/geometry';
import { createRandom } from '../random';
import { checkNotNegative } from '../simulation-error';

export interface RouteOptions {
  readonly seed?: number;
  /** The least length of the route, in metres. The default is 25. */
  readonly length?: number;
  /** The rectangle to stay in. The default is the one around the plan and the start. */
  readonly bounds?: Bounds;
}

/** The shortest and the longest straight stretch, in metres. */
const LEG_LENGTHS = [0.8, 4] as const;
/** The distance kept from walls, in metres: half a body's width, and room for rounded corners. */
const CLEARANCE = 0.35;
/** Tries for one stretch. The later ones ask for less, which leads out of a tight spot. */
const ATTEMPTS = 200;

/** Waypoints of an aimless walk that keeps clear of the walls. It ends early if there is no way on. */
export function randomRoute(plan: FloorPlan, start: Point, options: RouteOptions = {}): Point[] {
  const { seed = 1, length = 25, bounds = floorBounds(plan, [start]) } = options;
  checkNotNegative({ length });
  const random = createRandom(seed, 'route');
  const walls = createWallIndex(plan.walls);
  const route = [start];
  let heading = random.uniform(0, 2 * Math.PI);

  for (let covered = 0, attempt = 0; covered < length && attempt < ATTEMPTS; attempt++) {
    const from = route[route.length - 1];
    const demand = Math.min(1, 2 * (1 - attempt / ATTEMPTS));
    // Walkers rather go on than turn back.
    const direction = heading + random.normal(1 + attempt / 10);
    const step = demand * random.uniform(...LEG_LENGTHS);
    const to: Point = [from[0] + step * Math.cos(direction), from[1] + step * Math.sin(direction)];
    if (!contains(bounds, to) || !isClear(walls, from, to, direction, demand * CLEARANCE)) continue;
    route.push(to);
    heading = direction;
    covered += step;
    attempt = -1;
  }
  return route;
}

function contains({ min, max }: Bounds, [x, y]: Point): boolean {
  return x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1];
}

/** Whether no wall crosses the way, or the outline of a lane along it that reaches past its end. */
function isClear(
  walls: WallIndex,
  from: Point,
  to: Point,
  heading: number,
  margin: number,
): boolean {
  const [dx, dy] = [margin * Math.cos(heading), margin * Math.sin(heading)];
  const outline: Point[] = [
    from,
    [from[0] + dx - dy, from[1] + dy + dx],
    [to[0] + dx - dy, to[1] + dy + dx],
    [to[0] + dx + dy, to[1] + dy - dx],
    [from[0] + dx + dy, from[1] + dy - dx],
  ];
  return (
    !walls.blocks(from, to) &&
    outline.every((corner, i) => !walls.blocks(corner, outline[(i + 1) % outline.length]))
  );
}
