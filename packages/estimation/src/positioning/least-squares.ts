import { distance } from '@mint-uwb/geometry';
import type { Covariance, Point } from '@mint-uwb/geometry';
import { rangeBancroft } from './bancroft';
import { slantRange } from './point-estimate';
import type { NoisyRange, PointEstimate } from './point-estimate';

const MOST_ITERATIONS = 50;
/** In metres: a shorter step ends the iteration. */
const SHORTEST_STEP = 1e-6;
/** In metres: two fits closer than this have found the same minimum. */
const SAME_FIT = 1e-3;
/** In square metres. A prior this wide says nothing indoors, yet keeps the normal equations regular. */
const VAGUE_VARIANCE = 1e4;

export interface RangeFit extends PointEstimate {
  /** The sum of the squared residuals, each divided by its variance. */
  readonly chiSquare: number;
}

/**
 * The point that best fits some ranges and a prior, by Gauss-Newton iteration from `start`.
 * The prior is centred there, with `priorVariance` on each axis, in square metres.
 */
export function fitRanges(
  ranges: readonly NoisyRange[],
  start: Point,
  { priorVariance = VAGUE_VARIANCE }: { readonly priorVariance?: number } = {},
): RangeFit {
  let best = linearise(ranges, start, start, priorVariance);
  let damping = 1;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const [dx, dy] = [damping * best.step[0], damping * best.step[1]];
    if (Math.hypot(dx, dy) < SHORTEST_STEP) break;
    const position: Point = [best.position[0] + dx, best.position[1] + dy];
    const next = linearise(ranges, position, start, priorVariance);
    if (next.cost < best.cost) [best, damping] = [next, Math.min(1, 2 * damping)];
    else damping /= 4;
  }
  return { position: best.position, covariance: best.covariance, chiSquare: best.chiSquare };
}

/**
 * Least-squares positions from ranges alone, the best first: one for each distinct minimum that
 * the Bancroft solutions lead to. Ranges from a straight line leave two, and from one place none.
 */
export function trilaterate(ranges: readonly NoisyRange[]): RangeFit[] {
  const fits = rangeBancroft(ranges)
    .map((start) => fitRanges(ranges, start))
    .sort((a, b) => a.chiSquare - b.chiSquare);
  return fits.filter((fit, i) => i === 0 || distance(fit.position, fits[0].position) > SAME_FIT);
}

interface Linearisation extends RangeFit {
  /** `chiSquare` and the prior's share. */
  readonly cost: number;
  readonly step: Point;
}

function linearise(
  ranges: readonly NoisyRange[],
  position: Point,
  prior: Point,
  priorVariance: number,
): Linearisation {
  let [xx, xy, yy] = [1 / priorVariance, 0, 1 / priorVariance];
  let gx = (prior[0] - position[0]) / priorVariance;
  let gy = (prior[1] - position[1]) / priorVariance;
  let chiSquare = 0;
  for (const { from, range, variance, height } of ranges) {
    const expected = slantRange(position, from, height);
    const residual = range - expected;
    chiSquare += (residual * residual) / variance;
    if (expected === 0) continue;
    const hx = (position[0] - from[0]) / expected;
    const hy = (position[1] - from[1]) / expected;
    xx += (hx * hx) / variance;
    xy += (hx * hy) / variance;
    yy += (hy * hy) / variance;
    gx += (hx * residual) / variance;
    gy += (hy * residual) / variance;
  }
  const determinant = xx * yy - xy * xy;
  const covariance: Covariance = [yy / determinant, -xy / determinant, xx / determinant];
  return {
    position,
    covariance,
    chiSquare,
    cost: chiSquare + distance(position, prior) ** 2 / priorVariance,
    step: [covariance[0] * gx + covariance[1] * gy, covariance[1] * gx + covariance[2] * gy],
  };
}
