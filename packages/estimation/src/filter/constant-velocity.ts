import type { GaussianState } from './gaussian-state';

/**
 * Moves a state that begins with (x, y, vx, vy) on by `interval` seconds; other entries stand
 * still. The acceleration is constant over the step, with `accelerationVariance` in (m/s²)² on
 * each axis.
 */
export function predictConstantVelocity(
  state: GaussianState,
  interval: number,
  accelerationVariance: number,
): void {
  const { size, stride, mean, covariance: p } = state;
  mean[0] += interval * mean[2];
  mean[1] += interval * mean[3];

  // P = F P F' changes only the rows and columns of the position: first the rows, then their
  // corner, and the columns by symmetry.
  for (let j = 0; j < size; j++) {
    p[j] += interval * p[2 * stride + j];
    p[stride + j] += interval * p[3 * stride + j];
  }
  p[0] += interval * p[2];
  p[1] += interval * p[3];
  p[stride + 1] += interval * p[stride + 3];

  // Q = G G' q, with G = (dt² / 2, dt) on each axis.
  const velocityVariance = accelerationVariance * interval * interval;
  for (let axis = 0; axis < 2; axis++) {
    p[axis * stride + axis] += (velocityVariance * interval * interval) / 4;
    p[axis * stride + axis + 2] += (velocityVariance * interval) / 2;
    p[(axis + 2) * stride + axis + 2] += velocityVariance;
  }

  p[stride] = p[1];
  for (let i = 2; i < size; i++) {
    p[i * stride] = p[i];
    p[i * stride + 1] = p[stride + i];
  }
}
