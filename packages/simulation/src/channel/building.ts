import {
  type Anchor,
  createWallIndex,
  distance,
  distanceToWall,
  type FloorPlan,
  groupCollinear,
  type Point,
  type Wall,
} from '@mint-uwb/geometry';
import { createRandom, type Random } from '../random';
import { checkNotNegative, SimulationError } from '../simulation-error';
import type { ChannelOptions, ChannelSetup } from './settings';

export type PlacedAnchor = Anchor & { readonly position: Point };

/** The building as it really stands. Walls and anchors keep the order of the drawn ones; furniture follows the walls. */
export interface Building {
  readonly floorPlan: FloorPlan;
  readonly anchors: readonly PlacedAnchor[];
}

/** The points p with normal · p = offset. */
interface Line {
  readonly normal: Point;
  readonly offset: number;
}

/** A wall's direction errs by the plan's error over this length, in metres, or over its own if longer. */
const TILT_LENGTH = 4;
/** Lines that meet at a smaller sine would carry their corner far away, so it follows only one of them. */
const MIN_CORNER_SINE = 0.3;
/** How far past its end a wall is probed for another that it butts against, in metres. */
const BUTT_PROBE = 1e-4;
/** An anchor within this many standard deviations of a wall hangs on it, and must not end up behind it. */
const MOUNTED_SIGMAS = 5;

/** Draws the true walls and anchors around the drawn ones. Corners stay closed and lines straight. */
export function erectBuilding(setup: ChannelSetup, options: ChannelOptions): Building {
  const { seed = 1, planError = 0, anchorError = 0, furniture = [] } = options;
  checkNotNegative({ planError, anchorError });
  const walls = setup.floorPlan?.walls ?? [];
  const reach = MOUNTED_SIGMAS * Math.hypot(planError, anchorError);
  const mounts = new Set<Wall>();

  const anchors = setup.anchors.map((anchor) => {
    const { id, position } = anchor;
    if (!position) throw new SimulationError(`Anchor "${id}" needs a position to be simulated.`);
    const near = walls.filter((wall) => distanceToWall(position, wall) < reach);
    for (const wall of near) mounts.add(wall);
    const [dx, dy] = anchorShift(near, anchorError, createRandom(seed, 'anchor', id));
    return { ...anchor, position: [position[0] + dx, position[1] + dy] as const };
  });
  const random = createRandom(seed, 'walls');
  const moved = planError > 0 ? moveWalls(walls, mounts, planError, random) : walls;
  return { floorPlan: { walls: [...moved, ...furniture] }, anchors };
}

/** A free anchor moves any way, one on a wall along it, and one in a corner not at all. */
function anchorShift(mounts: readonly Wall[], sigma: number, random: Random): Point {
  if (mounts.length === 0) return [random.normal(sigma), random.normal(sigma)];
  if (mounts.length > 1) return [0, 0];
  const { from, to } = mounts[0];
  const share = random.normal(sigma) / (distance(from, to) || 1);
  return [share * (to[0] - from[0]), share * (to[1] - from[1])];
}

function moveWalls(
  walls: readonly Wall[],
  fixed: ReadonlySet<Wall>,
  sigma: number,
  random: Random,
): Wall[] {
  const lineOf = new Map<number, Line>();
  for (const group of groupCollinear(walls)) {
    const pieces = group.map((index) => walls[index]);
    const line = displacedLine(
      pieces,
      pieces.some((piece) => fixed.has(piece)) ? 0 : sigma,
      random,
    );
    for (const index of group) lineOf.set(index, line);
  }

  const wallIndex = createWallIndex(walls);
  const linesAt = new Map<string, Line[]>();
  const addEnd = (wall: number, end: Point, otherEnd: Point): void => {
    const share = BUTT_PROBE / (distance(end, otherEnd) || 1);
    const [dx, dy] = [share * (end[0] - otherEnd[0]), share * (end[1] - otherEnd[1])];
    const butted = wallIndex.crossings([end[0] - dx, end[1] - dy], [end[0] + dx, end[1] + dy]);
    const lines = [wall, ...butted.map((hit) => hit.wall)].flatMap((i) => lineOf.get(i) ?? []);
    linesAt.set(String(end), [...(linesAt.get(String(end)) ?? []), ...lines]);
  };
  walls.forEach(({ from, to }, index) => {
    addEnd(index, from, to);
    addEnd(index, to, from);
  });

  const move = (end: Point): Point => settle(end, linesAt.get(String(end)) ?? []);
  return walls.map((wall) => ({ ...wall, from: move(wall.from), to: move(wall.to) }));
}

/** The line of some collinear pieces, shifted and tilted about the middle of the first. */
function displacedLine(pieces: readonly Wall[], sigma: number, random: Random): Line {
  const { from, to } = pieces[0];
  const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const length = pieces.reduce(
    (most, piece) =>
      Math.max(most, 2 * distance(middle, piece.from), 2 * distance(middle, piece.to)),
    TILT_LENGTH,
  );
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]) + random.normal(sigma / length);
  const normal: Point = [-Math.sin(angle), Math.cos(angle)];
  return { normal, offset: normal[0] * middle[0] + normal[1] * middle[1] + random.normal(sigma) };
}

/** Where the end of a wall goes: to the meeting of two of its lines, or else onto the first. */
function settle(end: Point, [first, ...others]: readonly Line[]): Point {
  if (!first) return end;
  const [a, b] = first.normal;
  for (const { normal, offset } of others) {
    const sine = a * normal[1] - b * normal[0];
    if (Math.abs(sine) < MIN_CORNER_SINE) continue;
    return [
      (first.offset * normal[1] - offset * b) / sine,
      (offset * a - first.offset * normal[0]) / sine,
    ];
  }
  const gap = first.offset - a * end[0] - b * end[1];
  return [end[0] + gap * a, end[1] + gap * b];
}
