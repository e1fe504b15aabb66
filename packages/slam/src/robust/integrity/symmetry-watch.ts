import { distance, mirror } from '@mint-uwb/geometry';
import type { Covariance, Point, Wall } from '@mint-uwb/geometry';
import type { Diagnosis, Estimate, Fix } from '../../tracker';
import type { Site } from '../site/site';
import { positionOf } from '../site/site-anchor';
import { STATUS } from '../tuning';

const LONE: Diagnosis = {
  cause: 'unobservable',
  message:
    'One anchor with no plan and no odometry gives only a distance: add a plan, a second anchor or odometry.',
};
const MIRRORED: Diagnosis = {
  cause: 'unobservable',
  message:
    "The tag has been on the anchors' line with no wall known, so track and map may be mirrored in it: give one wall, odometry, or an anchor off that line.",
};

/** How the agent came to the anchors' line. Distances and speeds count across it. */
interface Approach {
  readonly time: number;
  readonly across: number;
  readonly speed: number;
}

/**
 * With no wall known and all anchors on one line, only the start tells its two sides apart. An agent that
 * comes to the line and goes on at its pace has crossed it. If it lingers or turns back, all that follows
 * may be a mirror image, and no later measurement can tell. A lone anchor leaves a whole circle.
 */
export class SymmetryWatch {
  private doubt?: { readonly since: number; readonly line: Wall; approach?: Approach };
  private circle?: Point;

  constructor(private readonly site: Site) {}

  get diagnosis(): Diagnosis | undefined {
    return this.circle ? LONE : this.doubt && !this.doubt.approach ? MIRRORED : undefined;
  }

  /** Takes each fix. The sense of odometry's turns tells the sides apart, so with it there is no doubt. */
  observe(time: number, fix: Fix, hasOdometry: boolean): void {
    if (hasOdometry) this.circle = undefined;
    if (hasOdometry || this.circle || (this.doubt && !this.doubt.approach)) return;
    const line = this.doubt?.line ?? this.lineOfSymmetry();
    if (!line) return;
    const { from, to } = line;
    const [nx, ny] = [
      (from[1] - to[1]) / distance(from, to),
      (to[0] - from[0]) / distance(from, to),
    ];
    const {
      position,
      velocity,
      covariance: [xx, xy, yy],
    } = fix;
    const across = nx * (position[0] - from[0]) + ny * (position[1] - from[1]);
    const isNear =
      across ** 2 <= STATUS.mirrorSigmas ** 2 * (xx * nx * nx + 2 * xy * nx * ny + yy * ny * ny);
    if (!this.doubt) {
      const speed = -Math.sign(across) * (nx * velocity[0] + ny * velocity[1]);
      if (isNear)
        this.doubt = {
          since: time,
          line,
          approach: speed > STATUS.crossingSpeed ? { time, across, speed } : undefined,
        };
      return;
    }
    const approach = this.doubt.approach!;
    const way = Math.abs(approach.across) + Math.max(Math.abs(approach.across), Math.abs(across));
    if (approach.speed * (time - approach.time) > STATUS.crossingSlack * way)
      this.doubt.approach = undefined;
    else if (!isNear && across * approach.across < 0) this.doubt = undefined;
  }

  /** The estimate, with an ellipse that also holds the other places that may be the truth. */
  qualify(estimate: Estimate): Estimate {
    const { doubt, circle } = this;
    const { time, status, fix } = estimate;
    if (!fix || !(circle || (doubt && time >= doubt.since))) return estimate;
    const [x, y] = circle ?? mirror(fix.position, doubt!.line);
    const [dx, dy] = [x - fix.position[0], y - fix.position[1]];
    const [xx, xy, yy] = fix.covariance;
    // The second moments, about the estimate, of a circle and of a pair of points.
    const covariance: Covariance = circle
      ? [xx + (3 * dx * dx + dy * dy) / 2, xy + dx * dy, yy + (dx * dx + 3 * dy * dy) / 2]
      : [xx + (dx * dx) / 2, xy + (dx * dy) / 2, yy + (dy * dy) / 2];
    return {
      ...estimate,
      status: status === 'tracking' ? 'searching' : status,
      fix: { ...fix, covariance },
    };
  }

  private lineOfSymmetry(): Wall | undefined {
    const { site } = this;
    if (site.walls.length > 0 || site.discovered.length > 0 || site.free().length > 0)
      return undefined;
    const placed = site.anchors.filter(({ place }) => place).map(positionOf);
    const to = placed.find((point) => distance(point, placed[0]) > STATUS.collinear);
    if (!to) {
      if (placed.length === site.anchors.length) this.circle = placed[0];
      return undefined;
    }
    const line = { from: placed[0], to };
    return placed.every((point) => distance(point, mirror(point, line)) < 2 * STATUS.collinear)
      ? line
      : undefined;
  }
}
