import type { Point } from '@mint-uwb/geometry';
import { followCurve } from '../curves';
import type { Outline } from '../drawing';
import { place, plus, type Frame, type Vector } from './space';

/** In radians: the coarsest that an arc is sampled. */
const ARC_STEP = Math.PI / 36;
const TURN = 2 * Math.PI;

/** Draws in a frame, and keeps what is seen of it from above. */
export class Pen {
  readonly outlines: (Outline & { points: Point[]; curved: boolean; elevation: number })[] = [];

  constructor(
    private readonly frame: Frame,
    private readonly tolerance: number,
  ) {}

  /** Begins an outline. Its `width` scales with the frame. */
  moveTo(point: Vector, width = 0): void {
    const [[a, b], [c, d]] = this.frame;
    const seenWidth = width * Math.sqrt(Math.abs(a * d - b * c));
    this.outlines.push({ points: [], curved: false, elevation: Infinity, width: seenWidth });
    this.lineTo(point);
  }

  lineTo(point: Vector): void {
    this.outlines[this.outlines.length - 1].points.push(this.seen(point));
  }

  polyline(points: readonly Vector[]): void {
    points.forEach((point, i) => (i === 0 ? this.moveTo(point) : this.lineTo(point)));
  }

  /** Goes on along `curve`, from share 0, where the pen is, to share 1. */
  curveTo(curve: (share: number) => Vector, leastSteps: number): void {
    const outline = this.outlines[this.outlines.length - 1];
    outline.curved = true;
    followCurve(outline.points, (share) => this.seen(curve(share)), leastSteps, this.tolerance);
  }

  /** centre + major cos t + minor sin t, with t rising from `start` to `end`; all of it if they meet. */
  ellipse(centre: Vector, major: Vector, minor: Vector, start: number, end: number): void {
    const rest = (((end - start) % TURN) + TURN) % TURN;
    // Files round 2π, sometimes upwards.
    const sweep = rest < 1e-9 || (end - start > TURN && rest < 1e-3) ? TURN : rest;
    const at = (share: number): Vector => {
      const angle = start + share * sweep;
      return plus(plus(centre, major, Math.cos(angle)), minor, Math.sin(angle));
    };
    this.moveTo(at(0));
    this.curveTo(at, sweep / ARC_STEP);
  }

  /** A polyline's edge. `bulge` is the tangent of a quarter of its arc, positive anticlockwise. */
  edge(from: Vector, to: Vector, bulge: number): void {
    if (Math.abs(bulge) < 1e-9) return this.lineTo(to);
    const sweep = 4 * Math.atan(bulge);
    const [dx, dy] = plus(to, from, -1);
    this.curveTo(
      (share) => {
        // The chord to that share of the arc is the whole chord, shortened and turned.
        const length = Math.sin((share * sweep) / 2) / Math.sin(sweep / 2);
        const turn = ((share - 1) * sweep) / 2;
        const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
        return plus(from, [dx * cos - dy * sin, dx * sin + dy * cos, 0], length);
      },
      Math.abs(sweep) / ARC_STEP,
    );
  }

  private seen(point: Vector): Point {
    const [x, y, z] = place(this.frame, point);
    const outline = this.outlines[this.outlines.length - 1];
    outline.elevation = Math.min(outline.elevation, z);
    return [x, y];
  }
}
