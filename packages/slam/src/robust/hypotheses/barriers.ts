import { createWallIndex, distance } from '@mint-uwb/geometry';
import type { Point, Wall, WallIndex } from '@mint-uwb/geometry';

/** In metres: how near a wall a stopped step ends, and how near a wall's end the agent can pass. */
const CLEARANCE = 0.01;
/** In metres. A step that would need no longer a detour than this just cuts a corner. */
const LONGEST_DETOUR = 0.25;

/** The walls that the agent cannot walk through: all planned ones but doors. */
export class Barriers {
  private readonly walls: readonly Wall[];
  private readonly index: WallIndex;

  constructor(walls: readonly Wall[]) {
    this.walls = walls.filter(({ material }) => material !== 'door');
    this.index = createWallIndex(this.walls);
  }

  /** Where a step ends: at `to` itself if it can be walked, or else on the near side of the wall. */
  stop(from: Point, to: Point): Point {
    const [hit] = this.index.crossings(from, to);
    if (!hit) return to;
    const { from: a, to: b } = this.walls[hit.wall];
    const length = distance(a, b);
    const ux = (b[0] - a[0]) / length;
    const uy = (b[1] - a[1]) / length;
    const ends: Point[] = [
      [a[0] - CLEARANCE * ux, a[1] - CLEARANCE * uy],
      [b[0] + CLEARANCE * ux, b[1] + CLEARANCE * uy],
    ];
    const leadsRound = (end: Point): boolean =>
      distance(from, end) + distance(end, to) < distance(from, to) + LONGEST_DETOUR &&
      !this.index.blocks(from, end) &&
      !this.index.blocks(end, to);
    if (ends.some(leadsRound)) return to;

    const beyond = ux * (to[1] - a[1]) - uy * (to[0] - a[0]);
    const back = beyond + Math.sign(beyond) * CLEARANCE;
    const slid: Point = [to[0] + back * uy, to[1] - back * ux];
    return this.index.blocks(from, slid) ? from : slid;
  }
}
