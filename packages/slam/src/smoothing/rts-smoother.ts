import { Matrix, solve } from 'ml-matrix';
import type { Estimate } from '../tracker';
import { fixOf } from './kinematics';
import type { Kinematics } from './kinematics';

/** What a filter with a constant-velocity model did in one frame. */
export interface FilterStep {
  readonly estimate: Estimate;
  /** Before the frame's measurements. Absent where the filter started afresh: nothing flows back past it. */
  readonly predicted?: Kinematics;
  /** After them. Absent in a frame without a fix, whose estimate is passed on as it is. */
  readonly filtered?: Kinematics;
}

/**
 * The Rauch-Tung-Striebel pass: one estimate a step, each using the later steps too.
 * Given the agent's part of a larger state, it treats the map's errors as independent from frame
 * to frame.
 */
export function smoothTrack(steps: readonly FilterStep[]): Estimate[] {
  const estimates = steps.map(({ estimate }) => estimate);
  let later: Kinematics | undefined;
  for (let n = steps.length - 1; n >= 0; n--) {
    const { estimate, filtered } = steps[n];
    const predicted = steps[n + 1]?.predicted;
    if (!filtered || !predicted || !later) {
      later = filtered;
      continue;
    }
    later = smoothStep(filtered, predicted, later, steps[n + 1].estimate.time - estimate.time);
    estimates[n] = { ...estimate, fix: fixOf(later) };
  }
  return estimates;
}

function smoothStep(
  filtered: Kinematics,
  predicted: Kinematics,
  later: Kinematics,
  interval: number,
): Kinematics {
  const transition = Matrix.eye(4).set(0, 2, interval).set(1, 3, interval);
  const covariance = square(filtered);
  const predictedCovariance = square(predicted);

  // C = P F' inv(P⁻);  x += C (xs - x⁻);  P += C (Ps - P⁻) C'
  const gainTransposed = solve(predictedCovariance, transition.mmul(covariance));
  const gain = gainTransposed.transpose();
  const shift = gain.mmul(Matrix.columnVector(later.mean.map((x, i) => x - predicted.mean[i])));
  covariance.add(gain.mmul(square(later).sub(predictedCovariance)).mmul(gainTransposed));
  return {
    mean: filtered.mean.map((x, i) => x + shift.get(i, 0)),
    covariance: covariance.to1DArray(),
  };
}

function square({ covariance }: Kinematics): Matrix {
  return Matrix.from1DArray(4, 4, [...covariance]);
}
