import { distance } from '@mint-uwb/geometry';
import type { FeatureOrigin, Material, Point, Wall } from '@mint-uwb/geometry';
import type { Facade } from './facades';
import { Parameter } from './parameter';
import { SeenExtent } from './seen-extent';

/** Rough amplitude reflection coefficients. They are only where the learning starts. */
const REFLECTIVITY: Record<Material, number> = {
  metal: 0.8,
  concrete: 0.4,
  brick: 0.35,
  glass: 0.4,
  plasterboard: 0.3,
  wood: 0.3,
  door: 0.3,
  absorber: 0.01,
};
const UNKNOWN_REFLECTIVITY = 0.4;
/** In metres: the first Fresnel zone of an indoor path. A shorter wall reflects in proportion. */
const FRESNEL_WIDTH = 0.6;

export interface SurfacePrior {
  readonly offsetSigma: number;
  readonly angleSigma: number;
  readonly adjustable: boolean;
  readonly facade?: Facade;
}

/**
 * A reflecting wall as the line n · (p - pivot) = offset, whose normal n is turned by `tilt`.
 * Places along it count in metres from the pivot.
 */
export class Surface {
  readonly offset: Parameter;
  readonly tilt: Parameter;
  /** What it shares with its facade. `shiftSign` times this adds to the offset. */
  readonly shift?: Parameter;
  readonly shiftSign: number = 0;
  /** Offset, tilt and, if there is one, shift. */
  readonly parameters: readonly Parameter[];
  readonly pivot: Point;
  readonly material?: Material;
  /** For a discovered wall, where its reflections were heard. */
  readonly seen?: SeenExtent;
  /** The logarithm of its reflection coefficient. */
  strength: number;
  nx = 0;
  ny = 0;
  private readonly halfLength: number;
  private readonly angle: number;
  private tiltOfNormal = NaN;

  constructor(
    readonly id: string,
    readonly origin: FeatureOrigin,
    { from, to, material }: Wall,
    { offsetSigma, angleSigma, adjustable, facade }: SurfacePrior,
  ) {
    this.pivot = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    this.angle = Math.atan2(from[0] - to[0], to[1] - from[1]);
    this.halfLength = distance(from, to) / 2;
    this.material = material;
    this.offset = new Parameter(0, offsetSigma, adjustable);
    this.tilt = new Parameter(0, angleSigma, adjustable);
    this.parameters = facade ? [this.offset, this.tilt, facade.shift] : [this.offset, this.tilt];
    if (facade) {
      this.shift = facade.shift;
      this.shiftSign = Math.sign(
        facade.normal[0] * Math.cos(this.angle) + facade.normal[1] * Math.sin(this.angle),
      );
    }
    if (origin === 'discovered') this.seen = new SeenExtent();
    const size = this.seen ? 1 : Math.min(1, (2 * this.halfLength) / FRESNEL_WIDTH);
    this.strength = Math.log(size * (material ? REFLECTIVITY[material] : UNKNOWN_REFLECTIVITY));
  }

  /** The signed distance of a point from the line. It also brings `nx` and `ny` up to date. */
  across(x: number, y: number): number {
    if (this.tilt.value !== this.tiltOfNormal) {
      this.tiltOfNormal = this.tilt.value;
      this.nx = Math.cos(this.angle + this.tilt.value);
      this.ny = Math.sin(this.angle + this.tilt.value);
    }
    const offset = this.offset.value + (this.shift ? this.shiftSign * this.shift.value : 0);
    return this.nx * (x - this.pivot[0]) + this.ny * (y - this.pivot[1]) - offset;
  }

  /** Call `across` first. */
  along(x: number, y: number): number {
    return this.nx * (y - this.pivot[1]) - this.ny * (x - this.pivot[0]);
  }

  mirror(point: Point): Point {
    const twice = 2 * this.across(point[0], point[1]);
    return [point[0] - twice * this.nx, point[1] - twice * this.ny];
  }

  /** Where the segment from a to b crosses the line, as a place along it. */
  crossing(a: Point, b: Point): number | undefined {
    const first = this.across(a[0], a[1]);
    const second = this.across(b[0], b[1]);
    if (!(first * second < -1e-9)) return undefined;
    const share = first / (first - second);
    return this.along(a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]));
  }

  pointAt(along: number): Point {
    const [x, y] = this.pivot;
    const offset = -this.across(x, y);
    return [x + offset * this.nx - along * this.ny, y + offset * this.ny + along * this.nx];
  }

  /** The stretches that are known to exist. */
  get pieces(): readonly (readonly [start: number, end: number])[] {
    return this.seen?.pieces ?? [[-this.halfLength, this.halfLength]];
  }

  /** How far a place lies beyond the known stretches. Negative within one. */
  beyond(along: number): number {
    if (!this.seen) return Math.abs(along) - this.halfLength;
    let least = Infinity;
    for (const piece of this.seen.pieces) {
      least = Math.min(least, Math.max(piece[0] - along, along - piece[1]));
    }
    return least;
  }
}
