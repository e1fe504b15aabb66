import type { Point, Wall } from './floor-plan';

/** What the package refuses to exceed. An office floor has some hundreds of walls, and of VAs at order 2. */
export const GEOMETRY_LIMITS = {
  /** Walls in one plan. */
  walls: 100_000,
  /** Reflections on one path. */
  order: 10,
  /** Images of one anchor. */
  virtualAnchors: 20_000,
} as const;

/** A plan, a position or an option that cannot be used. The message says why. */
export class GeometryError extends Error {
  override readonly name = 'GeometryError';
}

function isFinitePoint(point: Point): boolean {
  return Number.isFinite(point[0]) && Number.isFinite(point[1]);
}

export function checkWalls(walls: readonly Wall[]): void {
  if (walls.length > GEOMETRY_LIMITS.walls) {
    throw new GeometryError(
      `The plan has ${walls.length} walls; the limit is ${GEOMETRY_LIMITS.walls}. Choose fewer layers or a part of the floor.`,
    );
  }
  const bad = walls.findIndex(({ from, to }) => !isFinitePoint(from) || !isFinitePoint(to));
  if (bad >= 0) throw new GeometryError(`walls[${bad}] has a coordinate that is not finite.`);
}

export function checkSource(anchor: Point, maxOrder: number): void {
  if (!isFinitePoint(anchor)) {
    throw new GeometryError(`The anchor's position (${anchor.join(', ')}) is not finite.`);
  }
  if (!Number.isInteger(maxOrder) || maxOrder < 0 || maxOrder > GEOMETRY_LIMITS.order) {
    throw new GeometryError(
      `The reflection order must be a whole number from 0 to ${GEOMETRY_LIMITS.order}, not ${maxOrder}.`,
    );
  }
}

export function checkImageCount(count: number, order: number): void {
  if (count > GEOMETRY_LIMITS.virtualAnchors) {
    throw new GeometryError(
      `At reflection order ${order}, an anchor has more than the limit of ${GEOMETRY_LIMITS.virtualAnchors} virtual anchors. Lower the order or simplify the plan.`,
    );
  }
}
