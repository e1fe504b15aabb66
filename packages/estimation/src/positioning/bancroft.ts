import type { Point } from '@mint-uwb/geometry';
import { slantRange } from './point-estimate';
import type { RangeFrom } from './point-estimate';

/** Points closer together than this, in metres, are one point. */
const SMALLEST_SPREAD = 1e-6;

/**
 * Bancroft's closed-form least squares, for ranges with no clock offset. It gives
 * - two points, the better fit first; for ranges from a straight line they are mirror images;
 * - one point, where the circles only touch or do not quite meet;
 * - none, unless the ranges come from at least two places.
 */
export function rangeBancroft(ranges: readonly RangeFrom[]): Point[] {
  const origin = originBeside(ranges);
  if (!origin) return [];

  // With s = |x|², each circle is linear in x:  2 a·x = s + |a|² - d².
  // Least squares gives x = s u + v, and s = |s u + v|² is a quadratic in s.
  let [xx, xy, yy, x1, y1, xb, yb] = [0, 0, 0, 0, 0, 0, 0];
  for (const { from, range, height = 0 } of ranges) {
    const x = from[0] - origin[0];
    const y = from[1] - origin[1];
    const b = x * x + y * y - (range * range - height * height);
    xx += x * x;
    xy += x * y;
    yy += y * y;
    x1 += x;
    y1 += y;
    xb += x * b;
    yb += y * b;
  }
  const scale = 1 / (2 * (xx * yy - xy * xy));
  const u = [scale * (yy * x1 - xy * y1), scale * (xx * y1 - xy * x1)];
  const v = [scale * (yy * xb - xy * yb), scale * (xx * yb - xy * xb)];
  const uu = u[0] * u[0] + u[1] * u[1];
  const middle = (0.5 - u[0] * v[0] - u[1] * v[1]) / uu;
  const discriminant = middle * middle - (v[0] * v[0] + v[1] * v[1]) / uu;
  if (!Number.isFinite(discriminant)) return [];
  const roots =
    discriminant > 0
      ? [middle - Math.sqrt(discriminant), middle + Math.sqrt(discriminant)]
      : [middle];

  const misfit = (point: Point): number =>
    ranges.reduce((sum, r) => sum + (r.range - slantRange(point, r.from, r.height)) ** 2, 0);
  return roots
    .map((s): Point => [origin[0] + s * u[0] + v[0], origin[1] + s * u[1] + v[1]])
    .sort((a, b) => misfit(a) - misfit(b));
}

/**
 * The linear system is singular if the points' line passes through the origin. This origin lies
 * off their principal axis, by as much as they spread along it.
 */
function originBeside(ranges: readonly RangeFrom[]): Point | undefined {
  const mean = (value: (point: Point) => number): number =>
    ranges.reduce((sum, { from }) => sum + value(from), 0) / ranges.length;
  const x = mean((p) => p[0]);
  const y = mean((p) => p[1]);
  const xx = mean((p) => (p[0] - x) ** 2);
  const yy = mean((p) => (p[1] - y) ** 2);
  const xy = mean((p) => (p[0] - x) * (p[1] - y));
  const spread = Math.sqrt(xx + yy);
  if (!(spread > SMALLEST_SPREAD)) return undefined;
  const axis = Math.atan2(2 * xy, xx - yy) / 2;
  return [x - spread * Math.sin(axis), y + spread * Math.cos(axis)];
}
