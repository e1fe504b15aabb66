import { distance, mirror } from '@mint-uwb/geometry';
import type { Wall } from '@mint-uwb/geometry';
import type { Estimate, Fix } from '../../tracker';
import { sum } from '../fit/persistent-error';
import type { Building } from '../map/building';

/** In standard deviations across the line: an agent this near it may have crossed it or turned back. */
const NEAR = 2.5;
/** In metres: anchors this near one line have no side. */
const COLLINEAR = 0.05;

/**
 * With no wall known and all anchors on one line, only the start tells its two sides apart. If the
 * agent comes to that line before a reflection is mapped, all that follows may be a mirror image, and
 * no later measurement can tell. The estimates then say so.
 */
export class MirrorWatch {
  private doubt?: { readonly since: number; readonly line: Wall };

  constructor(private readonly building: Building) {}

  /** Takes the fixes that odometry has no part in, since the sense of its turns tells the sides apart. */
  observe(time: number, { position, covariance: [xx, xy, yy] }: Fix): void {
    const line = this.doubt ? undefined : this.lineOfSymmetry();
    if (!line) return;
    const twin = mirror(position, line);
    const [dx, dy] = [twin[0] - position[0], twin[1] - position[1]];
    const gap = dx * dx + dy * dy;
    if ((gap * gap) / 4 <= NEAR ** 2 * (xx * dx * dx + 2 * xy * dx * dy + yy * dy * dy))
      this.doubt = { since: time, line };
  }

  /** The estimate, with an ellipse that also holds its mirror image if that may be the truth. */
  qualify(estimate: Estimate): Estimate {
    const { doubt } = this;
    const { time, status, fix } = estimate;
    if (!doubt || !fix || time < doubt.since) return estimate;
    const twin = mirror(fix.position, doubt.line);
    const [dx, dy] = [twin[0] - fix.position[0], twin[1] - fix.position[1]];
    const covariance = sum(fix.covariance, [(dx * dx) / 2, (dx * dy) / 2, (dy * dy) / 2]);
    return {
      ...estimate,
      status: status === 'tracking' ? 'searching' : status,
      fix: { ...fix, covariance },
    };
  }

  private lineOfSymmetry(): Wall | undefined {
    const { building } = this;
    if (building.walls.length > 0 || building.discovered.length > 0) return undefined;
    const placed = building.radios.filter(({ place }) => place);
    if (placed.length < 2 || placed.some((radio) => building.free(radio).length > 0))
      return undefined;
    const line = { from: placed[0].position, to: placed[1].position };
    return placed.every(
      ({ position }) => distance(position, mirror(position, line)) < 2 * COLLINEAR,
    )
      ? line
      : undefined;
  }
}
