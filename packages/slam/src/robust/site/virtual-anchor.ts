import type { Parameter, Row } from '@mint-uwb/estimation';
import type { FeatureOrigin, Point } from '@mint-uwb/geometry';
import { DetectionStatistics } from './detection-statistics';
import type { Reflector } from './reflector';
import type { Place, SiteAnchor } from './site-anchor';

/**
 * Where a path seems to come from: an anchor, its image in a chain of walls, or a free VA that no
 * wall explains. Images are derived from their anchor and walls, and so share their errors.
 */
export class VirtualAnchor {
  x = 0;
  y = 0;
  readonly statistics: DetectionStatistics;
  readonly origin: FeatureOrigin;
  /** The VA that turned out to be the true cause of this one's peaks. */
  successor?: VirtualAnchor;
  isRemoved = false;
  /** The place's two, then offset and tilt of each wall; their values at the last `locate`; the slopes of x and y. */
  private readonly parameters: Parameter[];
  private readonly values: Float64Array;
  private readonly slopeX: Float64Array;
  private readonly slopeY: Float64Array;
  private readonly images = new Map<Reflector, VirtualAnchor>();

  /** `walls` run from the anchor's side. A free VA has its own `place` and no walls. */
  constructor(
    readonly id: string,
    readonly anchor: SiteAnchor,
    readonly place: Place,
    readonly walls: readonly Reflector[] = [],
  ) {
    this.parameters = [...place, ...walls.flatMap(({ offset, tilt }) => [offset, tilt])];
    this.values = new Float64Array(this.parameters.length).fill(NaN);
    this.slopeX = this.values.slice();
    this.slopeY = this.values.slice();
    this.origin = this.isFree || walls.some(({ extent }) => extent) ? 'discovered' : anchor.origin;
    this.statistics = new DetectionStatistics(this.isFree ? 1 : walls.length);
  }

  get isFree(): boolean {
    return this.place !== this.anchor.place;
  }

  get isDirect(): boolean {
    return !this.isFree && this.walls.length === 0;
  }

  get position(): Point {
    return [this.locate().x, this.y];
  }

  /** The VA that stands for this one today. */
  get current(): VirtualAnchor {
    return this.successor?.current ?? this;
  }

  /** This VA mirrored in one more wall. */
  image(wall: Reflector): VirtualAnchor {
    let image = this.images.get(wall);
    if (!image) {
      image = new VirtualAnchor(`${this.id}/${wall.id}`, this.anchor, this.place, [
        ...this.walls,
        wall,
      ]);
      this.images.set(wall, image);
    }
    return image;
  }

  /** This VA, and all of its images that were ever asked for. */
  family(): VirtualAnchor[] {
    return [this, ...[...this.images.values()].flatMap((image) => image.family())];
  }

  /** Removes every image that needs a wall. */
  forget(wall: Reflector): void {
    for (const image of this.images.get(wall)?.family() ?? []) image.isRemoved = true;
    this.images.delete(wall);
    for (const image of this.images.values()) image.forget(wall);
  }

  /** Adds to a row the slopes of byX × x + byY × y, as of the last `locate`. */
  addSlopes(row: Row, byX: number, byY: number): Row {
    const { parameters, slopeX, slopeY } = this;
    for (let i = 0; i < parameters.length; i++)
      row.add(parameters[i], byX * slopeX[i] + byY * slopeY[i]);
    return row;
  }

  /** Brings x, y and their slopes up to date with the parameters. */
  locate(): this {
    const { parameters, values, slopeX, slopeY } = this;
    let isStale = false;
    for (let i = 0; i < values.length; i++) {
      isStale ||= values[i] !== parameters[i].value;
      values[i] = parameters[i].value;
    }
    if (!isStale) return this;
    let x = values[0];
    let y = values[1];
    slopeX[0] = slopeY[1] = 1;
    slopeX[1] = slopeY[0] = 0;
    let filled = 2;
    for (const wall of this.walls) {
      const across = wall.across(x, y);
      const along = wall.along(x, y);
      const { nx, ny } = wall;
      for (let i = 0; i < filled; i++) {
        const normal = 2 * (nx * slopeX[i] + ny * slopeY[i]);
        slopeX[i] -= normal * nx;
        slopeY[i] -= normal * ny;
      }
      // p' = p - 2 (n · (p - pivot) - offset) n, and dn / dtilt = (-ny, nx).
      slopeX[filled] = 2 * nx;
      slopeY[filled++] = 2 * ny;
      slopeX[filled] = -2 * (along * nx - across * ny);
      slopeY[filled++] = -2 * (along * ny + across * nx);
      x -= 2 * across * nx;
      y -= 2 * across * ny;
    }
    this.x = x;
    this.y = y;
    return this;
  }
}
