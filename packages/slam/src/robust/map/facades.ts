import type { Point, Wall } from '@mint-uwb/geometry';
import { Parameter } from './parameter';

/** Walls are parallel if their directions round to the same one of so many. */
const DIRECTIONS = 60;
/** In metres: the depth of window recesses, door frames and skirting in one side of a room. */
const DEPTH = 0.45;

/** The error that a wall shares with the rest of its side of a room. */
export interface Facade {
  /** In metres, along `normal`. */
  readonly shift: Parameter;
  readonly normal: Point;
}

/**
 * The facade of each wall. A plan's author measures where a side of the room is, and then draws its
 * details, so walls on nearly one line are wrong together. Taken as independent, their many small
 * pieces would outvote the anchors.
 */
export function facadesOf(walls: readonly Wall[], sigma: number, adjustable: boolean): Facade[] {
  const parallel = new Map<
    number,
    { normal: Point; members: { index: number; depth: number }[] }
  >();
  walls.forEach(({ from, to }, index) => {
    const angle = Math.atan2(from[0] - to[0], to[1] - from[1]);
    const direction = (Math.round((angle / Math.PI) * DIRECTIONS) + 2 * DIRECTIONS) % DIRECTIONS;
    const group = parallel.get(direction) ?? {
      normal: [Math.cos(angle), Math.sin(angle)],
      members: [],
    };
    parallel.set(direction, group);
    const [nx, ny] = group.normal;
    group.members.push({ index, depth: (nx * (from[0] + to[0]) + ny * (from[1] + to[1])) / 2 });
  });

  const facades = new Array<Facade>(walls.length);
  for (const { normal, members } of parallel.values()) {
    let front = -Infinity;
    let facade: Facade | undefined;
    for (const { index, depth } of members.sort((a, b) => a.depth - b.depth)) {
      if (!facade || depth - front > DEPTH) {
        front = depth;
        facade = { shift: new Parameter(0, sigma, adjustable), normal };
      }
      facades[index] = facade;
    }
  }
  return facades;
}
