import { distance, mirror } from '@mint-uwb/geometry';
import type { Covariance, Wall } from '@mint-uwb/geometry';
import type { Estimate, Fix } from '../../tracker';
import type { Site } from '../site/site';
import { positionOf } from '../site/site-anchor';
import { STATUS } from '../tuning';

/**
 * With no wall known and all anchors on one line, only the start tells its two sides apart. If the
 * agent comes to that line before a reflection is mapped, all that follows may be a mirror image, and
 * no later measurement can tell. The estimates then say so.
 */
export class MirrorWatch {
  private doubt?: { readonly since: number; readonly line: Wall };

  constructor(private readonly site: Site) {}

  /** Takes the fixes that odometry has no part in, since the sense of its turns tells the sides apart. */
  observe(time: number, { position, covariance: [xx, xy, yy] }: Fix): void {
    const line = this.doubt ? undefined : this.lineOfSymmetry();
    if (!line) return;
    const twin = mirror(position, line);
    const [dx, dy] = [twin[0] - position[0], twin[1] - position[1]];
    const gap = dx * dx + dy * dy;
    if (
      (gap * gap) / 4 <=
      STATUS.mirrorSigmas ** 2 * (xx * dx * dx + 2 * xy * dx * dy + yy * dy * dy)
    )
      this.doubt = { since: time, line };
  }

  /** The estimate, with an ellipse that also holds its mirror image if that may be the truth. */
  qualify(estimate: Estimate): Estimate {
    const { doubt } = this;
    const { time, status, fix } = estimate;
    if (!doubt || !fix || time < doubt.since) return estimate;
    const twin = mirror(fix.position, doubt.line);
    const [dx, dy] = [twin[0] - fix.position[0], twin[1] - fix.position[1]];
    const [xx, xy, yy] = fix.covariance;
    const covariance: Covariance = [xx + (dx * dx) / 2, xy + (dx * dy) / 2, yy + (dy * dy) / 2];
    return {
      ...estimate,
      status: status === 'tracking' ? 'searching' : status,
      fix: { ...fix, covariance },
    };
  }

  private lineOfSymmetry(): Wall | undefined {
    const { site } = this;
    if (site.walls.length > 0 || site.discovered.length > 0) return undefined;
    const placed = site.anchors.filter(({ place }) => place).map(positionOf);
    if (placed.length < 2 || site.free().length > 0) return undefined;
    const line = { from: placed[0], to: placed[1] };
    return placed.every((point) => distance(point, mirror(point, line)) < 2 * STATUS.collinear)
      ? line
      : undefined;
  }
}
