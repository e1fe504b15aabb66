import { distance } from '@mint-uwb/geometry';
import type { OdometryStep } from '@mint-uwb/signal';
import { createRandom } from '../random';
import { checkNotNegative } from '../simulation-error';
import type { Pose } from './walk';

export interface OdometryOptions {
  /** The standard deviation of the distance after one metre, in metres. The default is 0.02. */
  readonly distanceNoise?: number;
  /** The standard deviation of the heading after one second, in radians. The default is 0.01. */
  readonly turnNoise?: number;
  /** The turn reported while there is none, in radians a second. The default is 0. */
  readonly turnBias?: number;
  /** The factor on every distance. The default is 1. */
  readonly distanceScale?: number;
  /** The factor on every turn. The default is 1. */
  readonly turnScale?: number;
}

/** What wheels and a gyroscope report of the motion from one pose to the next. */
export function measureOdometry(
  from: Pose,
  to: Pose,
  options: OdometryOptions & { readonly seed?: number } = {},
): OdometryStep {
  const { seed = 1, distanceNoise = 0.02, turnNoise = 0.01 } = options;
  const { turnBias = 0, distanceScale = 1, turnScale = 1 } = options;
  checkNotNegative({ distanceNoise, turnNoise });
  const random = createRandom(seed, 'odometry', to.time);
  const elapsed = to.time - from.time;
  const length = distance(from.position, to.position);
  const change = to.heading - from.heading;
  const turn = Math.atan2(Math.sin(change), Math.cos(change));
  return {
    time: to.time,
    distance: distanceScale * length + random.normal(distanceNoise * Math.sqrt(length)),
    turn: turnScale * turn + turnBias * elapsed + random.normal(turnNoise * Math.sqrt(elapsed)),
  };
}
