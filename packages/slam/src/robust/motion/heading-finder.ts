import type { Point } from '@mint-uwb/geometry';
import type { OdometryPose } from './odometer';

/** In metres, and in standard deviations of the position: the walk that gives a first heading. */
const SHORTEST_WALK = 0.5;
const SIGMAS = 10;

/** Finds which way odometry points, by laying a short stretch of it over the track. */
export class HeadingFinder {
  private start?: { readonly position: Point; readonly pose: OdometryPose };

  reset(): void {
    this.start = undefined;
  }

  /** The agent's heading now, once it has moved far enough to tell. */
  observe(position: Point, sigma: number, pose: OdometryPose): number | undefined {
    if (this.start?.pose.stretch !== pose.stretch) this.start = { position, pose };
    const tracked = [position[0] - this.start.position[0], position[1] - this.start.position[1]];
    const reckoned = [pose.x - this.start.pose.x, pose.y - this.start.pose.y];
    const walked = Math.min(Math.hypot(...tracked), Math.hypot(...reckoned));
    if (walked < Math.max(SHORTEST_WALK, SIGMAS * sigma)) return undefined;
    this.reset();
    return pose.heading + Math.atan2(tracked[1], tracked[0]) - Math.atan2(reckoned[1], reckoned[0]);
  }
}
