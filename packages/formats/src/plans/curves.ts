import type { Point } from '@mint-uwb/geometry';
import { PLAN_LIMITS } from './plan-limits';

/** Enough for a millimetre on a circle of 3 km. */
const MOST_STEPS = 4096;

/** A shape that cannot be drawn. Its reader adds the file and the place. */
export class MalformedShape extends Error {}

/**
 * Adds the points of `curve` over (0, 1] to `points`: in `leastSteps` equal steps, or as many more
 * as keep each chord within `tolerance`. A chord's sag falls with the square of their number.
 */
export function followCurve(
  points: Point[],
  curve: (share: number) => Point,
  leastSteps: number,
  tolerance: number,
): void {
  const sample = (steps: number): Point[] =>
    Array.from({ length: steps + 1 }, (_, step) => curve(step / steps));
  const steps = Math.max(1, Math.ceil(leastSteps)) || 1;
  let samples = sample(steps);
  let sag = 0;
  for (let i = 0; i < steps && tolerance < Infinity; i++) {
    const [[x, y], from, to] = [curve((i + 0.5) / steps), samples[i], samples[i + 1]];
    sag = Math.max(sag, Math.hypot(x - (from[0] + to[0]) / 2, y - (from[1] + to[1]) / 2));
  }
  if (sag > tolerance) {
    samples = sample(Math.min(MOST_STEPS, Math.ceil(steps * Math.sqrt(sag / tolerance))));
  }
  points.push(...samples.slice(1));
  if (points.length > PLAN_LIMITS.points) {
    throw new MalformedShape(`it has more than the limit of ${PLAN_LIMITS.points} points`);
  }
}
