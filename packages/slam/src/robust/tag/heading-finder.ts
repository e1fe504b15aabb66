import type { Point } from '@mint-uwb/geometry';
import { ODOMETRY } from '../tuning';
import type { OdometryPose } from './odometer';

/** Finds how odometry's frame is turned against the site's, by laying a short stretch of it over the track. */
export class HeadingFinder {
  private start?: { readonly position: Point; readonly pose: OdometryPose };

  reset(): void {
    this.start = undefined;
  }

  /** The angle, once the agent has moved far enough to tell. */
  observe(position: Point, sigma: number, pose: OdometryPose): number | undefined {
    if (this.start?.pose.stretch !== pose.stretch) this.start = { position, pose };
    const tracked = [position[0] - this.start.position[0], position[1] - this.start.position[1]];
    const reckoned = [pose.x - this.start.pose.x, pose.y - this.start.pose.y];
    const walked = Math.min(Math.hypot(...tracked), Math.hypot(...reckoned));
    if (walked < Math.max(ODOMETRY.alignmentWalk, ODOMETRY.alignmentSigmas * sigma))
      return undefined;
    this.reset();
    return Math.atan2(tracked[1], tracked[0]) - Math.atan2(reckoned[1], reckoned[0]);
  }
}
