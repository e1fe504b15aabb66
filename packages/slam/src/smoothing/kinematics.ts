import type { GaussianState } from '@mint-uwb/estimation';
import type { Fix } from '../tracker';

/** A Gaussian over (x, y, vx, vy). */
export interface Kinematics {
  readonly mean: readonly number[];
  /** Four by four, row by row. */
  readonly covariance: readonly number[];
}

/** A copy of the first four entries of a state. */
export function kinematicsOf({ mean, covariance, stride }: GaussianState): Kinematics {
  const block: number[] = [];
  for (let i = 0; i < 4; i++) for (let j = 0; j < 4; j++) block.push(covariance[i * stride + j]);
  return { mean: [mean[0], mean[1], mean[2], mean[3]], covariance: block };
}

export function fixOf({ mean, covariance }: Kinematics): Fix {
  return {
    position: [mean[0], mean[1]],
    velocity: [mean[2], mean[3]],
    covariance: [covariance[0], covariance[1], covariance[5]],
  };
}
