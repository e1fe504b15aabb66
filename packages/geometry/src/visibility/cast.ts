import type { Wall } from '../floor-plan';
import { COINCIDENT, distance } from '../points';
import { WallGrid } from '../walls/wall-grid';
import {
  type Beam,
  depthOf,
  endDepth,
  firstSpanAfter,
  offsetOf,
  OPEN,
  pointAt,
  slopeTolerance,
  type Span,
} from './beam';

/** Walls whose depths differ by less than this share lie on each other. */
const SAME_DEPTH = 1e-9;

/** How many grid cells deep the first search for walls goes. Each further search goes twice as deep. */
const FIRST_REACH = 4;

/** Ends every ray of a beam on the first wall that it meets. */
export class BeamCaster {
  private readonly grid: WallGrid;
  /** Where walls overlap, the lowest rank shows: an absorber, else the shorter piece, such as a door. */
  private readonly ranks: Float64Array;

  constructor(walls: readonly Wall[]) {
    this.grid = new WallGrid(walls);
    this.ranks = Float64Array.from(walls, ({ from, to, material }) =>
      material === 'absorber' ? 0 : distance(from, to),
    );
  }

  /** Searches outwards and stops once every ray has ended, so the rest of a large plan costs nothing. */
  cast(beam: Beam): void {
    const { grid } = this;
    const { min, max } = grid.bounds;
    const planDepth = depthOf(
      beam,
      (beam.axis[0] > 0 ? max : min)[0],
      (beam.axis[1] > 0 ? max : min)[1],
    );
    grid.beginSearch();
    let near = beam.startDepth;
    for (let reach = FIRST_REACH * grid.cellSize; near < planDepth; near += reach, reach *= 2) {
      const count = this.findWalls(beam, near, near + reach);
      if (count === undefined) break;
      for (let i = 0; i < count; i++) this.addWall(beam, grid.found[i]);
    }
    beam.spans = tidy(beam.spans);
  }

  /** Searches between two depths around the rays that get so far, unless none does. */
  private findWalls(beam: Beam, near: number, far: number): number | undefined {
    const goesOn = (span: Span): boolean =>
      Math.max(endDepth(span, span.from), endDepth(span, span.to)) >= near;
    const first = beam.spans.find(goesOn);
    const last = beam.spans.findLast(goesOn);
    if (!first || !last) return undefined;
    const a = pointAt(beam, first.from, near);
    const b = pointAt(beam, first.from, far);
    const c = pointAt(beam, last.to, near);
    const d = pointAt(beam, last.to, far);
    return this.grid.searchBox(
      Math.min(a[0], b[0], c[0], d[0]),
      Math.min(a[1], b[1], c[1], d[1]),
      Math.max(a[0], b[0], c[0], d[0]),
      Math.max(a[1], b[1], c[1], d[1]),
    );
  }

  private addWall(beam: Beam, wall: number): void {
    const { ends } = this.grid;
    const depthA = depthOf(beam, ends[4 * wall], ends[4 * wall + 1]);
    const depthB = depthOf(beam, ends[4 * wall + 2], ends[4 * wall + 3]);
    const start = beam.startDepth;
    if (Math.max(depthA, depthB) <= start + 2 * COINCIDENT) return;

    const offsetA = offsetOf(beam, ends[4 * wall], ends[4 * wall + 1]);
    const offsetB = offsetOf(beam, ends[4 * wall + 2], ends[4 * wall + 3]);
    const run = offsetB - offsetA;
    const rise = depthB - depthA;
    const cross = depthA * offsetB - depthB * offsetA;
    // Seen edge-on, a wall hides nothing. This is also the wall on which an anchor hangs.
    if (cross * cross <= COINCIDENT ** 2 * (run * run + rise * rise)) return;

    // An end behind the start line moves up to it. At depth 0 its slope is infinite, as it should be.
    const clipped = (offsetA + ((start - depthA) * run) / rise) / start;
    const slopeA = depthA > start ? offsetA / depthA : clipped;
    const slopeB = depthB > start ? offsetB / depthB : clipped;
    const from = Math.min(slopeA, slopeB);
    const to = Math.max(slopeA, slopeB);
    if (from < to) this.raiseEnvelope(beam.spans, wall, from, to, run / cross, -rise / cross);
  }

  /** Ends the rays between two slopes on a wall, wherever it is nearer than their present end. */
  private raiseEnvelope(
    spans: Span[],
    wall: number,
    from: number,
    to: number,
    nearness: number,
    nearnessRate: number,
  ): void {
    for (let i = firstSpanAfter(spans, from); i < spans.length && spans[i].from < to; i++) {
      const span = spans[i];
      let low = Math.max(from, span.from);
      let high = Math.min(to, span.to);
      const leadAtLow = nearness - span.nearness + (nearnessRate - span.nearnessRate) * low;
      const leadAtHigh = nearness - span.nearness + (nearnessRate - span.nearnessRate) * high;
      const tie = SAME_DEPTH * (nearness + (nearnessRate * (low + high)) / 2);

      if (span.wall !== OPEN && Math.abs(leadAtLow) <= tie && Math.abs(leadAtHigh) <= tie) {
        if (this.ranks[wall] >= this.ranks[span.wall]) continue;
      } else if (leadAtLow <= 0 && leadAtHigh <= 0) {
        continue;
      } else if (leadAtLow < 0 || leadAtHigh < 0) {
        const meeting = low + ((high - low) * leadAtLow) / (leadAtLow - leadAtHigh);
        if (leadAtLow < 0) low = meeting;
        else high = meeting;
      }
      if (low >= high) continue;

      const { reflection } = span;
      spans[i] = { from: low, to: high, reflection, wall, nearness, nearnessRate };
      if (span.from < low) spans.splice(i++, 0, resized(span, span.from, low));
      if (high < span.to) spans.splice(++i, 0, resized(span, high, span.to));
    }
  }
}

function resized(
  { reflection, wall, nearness, nearnessRate }: Span,
  from: number,
  to: number,
): Span {
  return { from, to, reflection, wall, nearness, nearnessRate };
}

/** Joins the neighbours that walls further back had split, and drops what is no wider than one ray. */
function tidy(spans: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const span of spans) {
    const last = joined.at(-1);
    if (last?.wall === span.wall && last.reflection === span.reflection && last.to === span.from) {
      joined[joined.length - 1] = resized(last, last.from, span.to);
    } else {
      joined.push(span);
    }
  }
  return joined.filter(({ from, to }) => to - from > slopeTolerance((from + to) / 2));
}
