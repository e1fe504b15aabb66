import type { Point, Wall } from '../floor-plan';
import { WallGrid } from './wall-grid';

/** An end of a segment this close to a wall, in metres, rests on it. It only covers rounding. */
const RESTING = 1e-9;

export interface Crossing {
  /** An index into the walls. */
  readonly wall: number;
  /** How far along the segment the wall stands, between 0 and 1. */
  readonly fraction: number;
}

/**
 * Which walls stand between two points. A wall's ends belong to it, so nothing slips through a
 * corner. A segment that starts on a wall, ends on it or runs along it does not cross it.
 */
export interface WallIndex {
  blocks(a: Point, b: Point): boolean;
  /** Nearest to `a` first. */
  crossings(a: Point, b: Point): Crossing[];
}

export function createWallIndex(walls: readonly Wall[]): WallIndex {
  const grid = new WallGrid(walls);
  const { ends, found } = grid;

  /** Where the segment crosses the wall, or 0 if it does not. */
  function crossingFraction(a: Point, b: Point, wall: number): number {
    const dx = b[0] - a[0];
    const dy = b[1] - a[1];
    const fromX = ends[4 * wall] - a[0];
    const fromY = ends[4 * wall + 1] - a[1];
    const toX = ends[4 * wall + 2] - a[0];
    const toY = ends[4 * wall + 3] - a[1];
    // Two walls compute the side of a shared end from the same numbers, so they leave no gap.
    const fromSide = dx * fromY - dy * fromX;
    const toSide = dx * toY - dy * toX;
    if (fromSide * toSide > 0) return 0;

    const wallX = toX - fromX;
    const wallY = toY - fromY;
    const aSide = fromX * wallY - fromY * wallX;
    const bSide = (fromX - dx) * wallY - (fromY - dy) * wallX;
    const margin = RESTING * (Math.abs(wallX) + Math.abs(wallY));
    const crosses = aSide * bSide < 0 && Math.min(Math.abs(aSide), Math.abs(bSide)) > margin;
    return crosses ? aSide / (aSide - bSide) : 0;
  }

  return {
    blocks(a, b) {
      const count = grid.searchSegment(a[0], a[1], b[0], b[1]);
      for (let i = 0; i < count; i++) {
        if (crossingFraction(a, b, found[i]) > 0) return true;
      }
      return false;
    },
    crossings(a, b) {
      const count = grid.searchSegment(a[0], a[1], b[0], b[1]);
      const crossings: Crossing[] = [];
      for (let i = 0; i < count; i++) {
        const fraction = crossingFraction(a, b, found[i]);
        if (fraction > 0) crossings.push({ wall: found[i], fraction });
      }
      return crossings.sort((p, q) => p.fraction - q.fraction || p.wall - q.wall);
    },
  };
}
