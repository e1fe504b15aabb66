import type { Covariance, Point } from '@mint-uwb/geometry';
import type { Observation } from '../sensing/association';

/** In metres. Along a direction that no range measures, the position is taken to be this vague. */
const UNMEASURED_SIGMA = 1;

export const sum = (...terms: Covariance[]): Covariance =>
  terms.reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]], [0, 0, 0]);

/**
 * The covariance that range errors give a position when they persist from frame to frame, as those of
 * an uncorrected map or of an antenna's pattern do. A filter takes them for noise and averages them
 * away, which they do not allow. It is N⁻¹ S N⁻¹ of one frame's weighted least squares.
 */
export function persistentError(observations: readonly Observation[], [x, y]: Point): Covariance {
  let [nxx, nxy, nyy] = [UNMEASURED_SIGMA ** -2, 0, UNMEASURED_SIGMA ** -2];
  let [sxx, sxy, syy] = [0, 0, 0];
  for (const { source, variance, path, probability } of observations) {
    source.linearise(x, y);
    const [hx, hy] = source.coefficients;
    // What walls in the way add to a labelled range's variance stays the same while they do.
    const obstruction = path.isDirect
      ? Math.max(0, variance - path.variance - Math.max(0, source.hearing.excessVariance))
      : 0;
    const persistent =
      source.dormantVariance +
      source.radio.hiddenVariance +
      Math.max(0, source.hearing.persistentVariance) +
      obstruction;
    const weight = probability / (variance + source.dormantVariance);
    const carried = weight * weight * persistent;
    nxx += weight * hx * hx;
    nxy += weight * hx * hy;
    nyy += weight * hy * hy;
    sxx += carried * hx * hx;
    sxy += carried * hx * hy;
    syy += carried * hy * hy;
  }
  const determinant = nxx * nyy - nxy * nxy;
  const [a, b, c] = [nyy / determinant, -nxy / determinant, nxx / determinant];
  return [
    a * a * sxx + 2 * a * b * sxy + b * b * syy,
    a * b * sxx + (a * c + b * b) * sxy + b * c * syy,
    b * b * sxx + 2 * b * c * sxy + c * c * syy,
  ];
}
