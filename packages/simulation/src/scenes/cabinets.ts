import {
  createWallIndex,
  distance,
  distanceToWall,
  planBounds,
  type Point,
  type Wall,
} from '@mint-uwb/geometry';
import type { Building } from '../channel/building';
import { createRandom, type Random } from '../random';
import { SimulationError } from '../simulation-error';

/** In metres: from a filing cabinet to a wardrobe. */
const WIDTHS = [0.6, 1.6] as const;
const DEPTHS = [0.4, 0.6] as const;
/** In metres: the skirting board behind it. */
const GAP = 0.03;
/** In metres. It is more than half a cabinet's depth, so none closes around the way or an anchor. */
const CLEARANCE = 0.35;
/** For each cabinet. */
const ATTEMPTS = 300;
/** The walk is checked at points this far apart, in metres. */
const WAY_STEP = 0.05;

/**
 * The sides of `count` cabinets, of metal and of wood in turn. Each stands against a wall that can
 * be seen from the way, and clear of the way, the anchors and everything else.
 */
export function placeCabinets(
  { floorPlan, anchors }: Building,
  way: readonly Point[],
  count: number,
  seed = 1,
): Wall[] {
  if (!Number.isInteger(count) || count < 0) {
    throw new SimulationError(`cabinets must be a whole number from 0, not ${count}.`);
  }
  const random = createRandom(seed, 'cabinets');
  const steps = thinned(way);
  const keptClear = [...steps, ...anchors.map(({ position }) => position)];
  const { min, max } = planBounds(floorPlan, steps);
  const walls = [...floorPlan.walls];

  for (let placed = 0; placed < count; placed++) {
    const index = createWallIndex(walls);
    const attempt = (): Wall[] | undefined => {
      const eye = steps[Math.floor(random.uniform(0, steps.length))];
      const [angle, reach] = [random.uniform(0, 2 * Math.PI), distance(min, max)];
      const [hit] = index.crossings(eye, [
        eye[0] + reach * Math.cos(angle),
        eye[1] + reach * Math.sin(angle),
      ]);
      if (!hit || hit.wall >= floorPlan.walls.length || walls[hit.wall].material === 'door')
        return undefined;
      const corners = footprint(walls[hit.wall], eye, random);
      const material = placed % 2 === 0 ? 'metal' : 'wood';
      const sides = corners.map((from, i): Wall => ({ from, to: corners[(i + 1) % 4], material }));
      const isFree = (side: Wall): boolean =>
        !index.blocks(eye, side.from) &&
        !index.blocks(side.from, side.to) &&
        keptClear.every((point) => distanceToWall(point, side) >= CLEARANCE);
      return sides.length > 0 && sides.every(isFree) ? sides : undefined;
    };
    let sides;
    for (let tries = 0; tries < ATTEMPTS && !sides; tries++) sides = attempt();
    if (!sides) {
      throw new SimulationError(
        `Only ${placed} of ${count} cabinets find room along the walls, clear of the walk.`,
      );
    }
    walls.push(...sides);
  }
  return walls.slice(floorPlan.walls.length);
}

/** The corners of a cabinet somewhere along a wall, on the side of `eye`. None if the wall is too short. */
function footprint({ from, to }: Wall, eye: Point, random: Random): Point[] {
  const length = distance(from, to);
  const [width, depth] = [random.uniform(...WIDTHS), random.uniform(...DEPTHS)];
  if (length < width) return [];
  const start = random.uniform(0, length - width);
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const side = Math.sign(dx * (eye[1] - from[1]) - dy * (eye[0] - from[0]));
  const at = (along: number, out: number): Point => [
    from[0] + (start + along) * dx - side * (GAP + out) * dy,
    from[1] + (start + along) * dy + side * (GAP + out) * dx,
  ];
  return [at(0, 0), at(width, 0), at(width, depth), at(0, depth)];
}

/** One point for each small square that the way enters, so that a long walk costs no more than a short one. */
function thinned(way: readonly Point[]): Point[] {
  const cells = new Map(
    way.map((point) => [`${point.map((value) => Math.round(value / WAY_STEP))}`, point]),
  );
  return [...cells.values()];
}
