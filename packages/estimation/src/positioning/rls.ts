import { slantRange } from './point-estimate';
import type { NoisyRange, PointEstimate } from './point-estimate';

/** One step of recursive least squares: the estimate of a fixed point after one more range to it. */
export function rlsUpdate(estimate: PointEstimate, measured: NoisyRange): PointEstimate {
  const { position, covariance } = estimate;
  const [xx, xy, yy] = covariance;
  const { from, range, variance, height } = measured;
  const expected = slantRange(position, from, height);
  if (expected === 0) return estimate;

  // k = P h' / (h P h' + R)
  const hx = (position[0] - from[0]) / expected;
  const hy = (position[1] - from[1]) / expected;
  const total = hx * hx * xx + 2 * hx * hy * xy + hy * hy * yy + variance;
  const kx = (xx * hx + xy * hy) / total;
  const ky = (xy * hx + yy * hy) / total;

  // P = A P A' + k R k', with A = I - k h: Joseph's form, a sum of positive terms.
  const [a, b, c, d] = [1 - kx * hx, -kx * hy, -ky * hx, 1 - ky * hy];
  return {
    position: [position[0] + kx * (range - expected), position[1] + ky * (range - expected)],
    covariance: [
      a * a * xx + 2 * a * b * xy + b * b * yy + kx * kx * variance,
      a * c * xx + (a * d + b * c) * xy + b * d * yy + kx * ky * variance,
      c * c * xx + 2 * c * d * xy + d * d * yy + ky * ky * variance,
    ],
  };
}
