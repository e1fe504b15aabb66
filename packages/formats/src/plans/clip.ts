import type { Point } from '@mint-uwb/geometry';
import { FormatError } from '../format-error';
import { extentOf, type Outline } from './drawing';
import { PLAN_LIMITS } from './plan-limits';

/** Closed rings, and the rule that says what is inside them. */
export interface Area {
  readonly rings: readonly Outline[];
  readonly isEvenOdd: boolean;
}

/** The union of its areas. A point on a border is inside. */
export type Region = readonly Area[];

/** Gives the parts of outlines that lie inside every one of some regions. */
export type Clipper = (
  outlines: readonly Outline[],
  regions: readonly Region[],
) => readonly Outline[];

/** Of a region's size: how near its border counts as on it. Files round to about seven digits. */
const BORDER = 1e-6;

/** One clipper serves a whole drawing, and refuses it once the work is past the limit. */
export function createClipper(file: string): Clipper {
  let comparisons = 0;
  const clip = (outlines: readonly Outline[], region: Region): Outline[] => {
    const rings = region.flatMap((area) => area.rings);
    const count = (all: readonly Outline[]): number =>
      all.reduce((sum, { points }) => sum + points.length, 0);
    const edges = count(rings);
    const spend = (): void => {
      if ((comparisons += edges) <= PLAN_LIMITS.comparisons) return;
      throw new FormatError(
        file,
        'its clips are too intricate; apply or remove them, and save it again',
      );
    };
    spend();
    const { width, height } = extentOf(rings);
    const margin = BORDER * Math.max(width, height);
    const isInside = (point: Point): boolean => {
      spend();
      return region.some((area) => contains(area, point, margin));
    };
    return outlines.flatMap((outline) => keptRuns(outline, rings, isInside));
  };
  return (outlines, regions) => regions.reduce(clip, outlines);
}

function keptRuns(
  outline: Outline,
  rings: readonly Outline[],
  isInside: (point: Point) => boolean,
): Outline[] {
  const runs: Point[][] = [];
  let isOpen = false;
  forEachEdge([outline], (from, to) => {
    const at = (share: number): Point =>
      share === 1 ? to : [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
    const cuts = [0, ...crossings(from, to, rings), 1];
    for (let i = 1; i < cuts.length; i++) {
      const isKept = isInside(at((cuts[i - 1] + cuts[i]) / 2));
      if (isKept && !isOpen) runs.push([at(cuts[i - 1])]);
      if (isKept) runs[runs.length - 1].push(at(cuts[i]));
      isOpen = isKept;
    }
  });
  return runs.map((points) => ({ ...outline, points }));
}

/** The shares of the way from `from` to `to` at which it meets a ring, in order. */
function crossings(from: Point, to: Point, rings: readonly Outline[]): number[] {
  const shares: number[] = [];
  forEachEdge(rings, (a, b) => {
    const [atFrom, atTo] = [side(a, b, from), side(a, b, to)];
    const share = atFrom / (atFrom - atTo);
    const along = side(from, to, a) / (side(from, to, a) - side(from, to, b));
    if (share > 0 && share < 1 && along >= -BORDER && along <= 1 + BORDER) shares.push(share);
  });
  return shares.sort((a, b) => a - b);
}

function contains({ rings, isEvenOdd }: Area, point: Point, margin: number): boolean {
  const [x, y] = point;
  let winding = 0;
  let isOnBorder = false;
  forEachEdge(rings, (a, b) => {
    if (y < Math.min(a[1], b[1]) - margin || y > Math.max(a[1], b[1]) + margin) return;
    const turn = side(a, b, point);
    if (a[1] <= y && b[1] > y && turn > 0) winding++;
    if (a[1] > y && b[1] <= y && turn < 0) winding--;
    isOnBorder ||=
      x >= Math.min(a[0], b[0]) - margin &&
      x <= Math.max(a[0], b[0]) + margin &&
      Math.abs(turn) <= margin * Math.hypot(b[0] - a[0], b[1] - a[1]);
  });
  return isOnBorder || (isEvenOdd ? winding % 2 : winding) !== 0;
}

/** Positive where `point` is to the left of the way from `a` to `b`. */
function side(a: Point, b: Point, point: Point): number {
  return (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);
}

function forEachEdge(outlines: readonly Outline[], visit: (from: Point, to: Point) => void): void {
  for (const { points } of outlines) {
    for (let i = 1; i < points.length; i++) visit(points[i - 1], points[i]);
  }
}
