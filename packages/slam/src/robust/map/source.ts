import type { FeatureOrigin, Point } from '@mint-uwb/geometry';
import { Hearing } from './hearing';
import type { Parameter } from './parameter';
import type { Radio } from './radio';
import type { Surface } from './surface';

/**
 * Where a path seems to come from: an anchor, its image in a chain of walls, or a free VA that no
 * wall explains. Images are derived from their anchor and walls, and so share their errors.
 */
export class Source {
  x = 0;
  y = 0;
  readonly hearing: Hearing;
  readonly origin: FeatureOrigin;
  /** The place's two, then the parameters of each wall. */
  readonly geometry: Parameter[];
  /** The derivatives of x and y by each of `geometry`. */
  readonly slopeX: number[];
  readonly slopeY: number[];
  /** The row that `linearise` fills: the agent's x and y, `geometry`, range offset and range scale. */
  readonly columns: number[];
  readonly coefficients: number[];
  /** The variance that dormant parameters add to the range, as of the last `linearise`. */
  dormantVariance = 0;
  /** The source that turned out to be the true cause of this one's paths. */
  successor?: Source;
  retired = false;
  private readonly images = new Map<Surface, Source>();

  /** `surfaces` run from the anchor's side. A free VA has its own `place` and no surfaces. */
  constructor(
    readonly id: string,
    readonly radio: Radio,
    readonly place: readonly [Parameter, Parameter],
    readonly surfaces: readonly Surface[] = [],
  ) {
    this.geometry = [...place, ...surfaces.flatMap(({ parameters }) => parameters)];
    this.slopeX = this.geometry.map(() => 0.5);
    this.slopeY = this.slopeX.slice();
    this.columns = Array.from({ length: this.geometry.length + 4 }, (_, i) => i);
    this.coefficients = this.columns.map(() => 0.5);
    const isDiscovered = this.isFree || surfaces.some(({ seen }) => seen);
    this.origin = isDiscovered ? 'discovered' : radio.origin;
    this.hearing = new Hearing(this.isFree ? 1 : surfaces.length);
    this.locate();
  }

  get isFree(): boolean {
    return this.place !== this.radio.place;
  }

  get isDirect(): boolean {
    return !this.isFree && this.surfaces.length === 0;
  }

  get position(): Point {
    return [this.x, this.y];
  }

  get parameters(): Parameter[] {
    return [...this.geometry, this.radio.offset, this.radio.scale];
  }

  /** This source mirrored in one more wall. */
  image(surface: Surface): Source {
    let image = this.images.get(surface);
    if (!image) {
      image = new Source(`${this.id}/${surface.id}`, this.radio, this.place, [
        ...this.surfaces,
        surface,
      ]);
      this.images.set(surface, image);
    }
    return image;
  }

  /** This source, and all of its images that were ever asked for. */
  family(): Source[] {
    return [this, ...[...this.images.values()].flatMap((image) => image.family())];
  }

  /** Retires every image that needs a wall. */
  forget(surface: Surface): void {
    for (const source of this.images.get(surface)?.family() ?? []) source.retired = true;
    this.images.delete(surface);
    for (const image of this.images.values()) image.forget(surface);
  }

  /** Brings the position and its derivatives up to date with the parameters. */
  locate(): this {
    const { slopeX, slopeY } = this;
    let x = this.place[0].value;
    let y = this.place[1].value;
    slopeX[0] = slopeY[1] = 1;
    slopeX[1] = slopeY[0] = 0;
    let filled = 2;
    for (const surface of this.surfaces) {
      const across = surface.across(x, y);
      const along = surface.along(x, y);
      const { nx, ny } = surface;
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
      if (surface.shift) {
        slopeX[filled] = 2 * surface.shiftSign * nx;
        slopeY[filled++] = 2 * surface.shiftSign * ny;
      }
      x -= 2 * across * nx;
      y -= 2 * across * ny;
    }
    this.x = x;
    this.y = y;
    return this;
  }

  /** The range that the radio would measure from a position. */
  rangeFrom(x: number, y: number): number {
    const { heightSquared, scale, offset } = this.radio;
    return (
      (1 + scale.value) * Math.sqrt((x - this.x) ** 2 + (y - this.y) ** 2 + heightSquared) +
      offset.value
    );
  }

  /** Fills the row for a position, and returns the range there. */
  linearise(x: number, y: number): number {
    const { geometry, coefficients, slopeX, slopeY, radio } = this;
    const length = Math.sqrt((x - this.x) ** 2 + (y - this.y) ** 2 + radio.heightSquared) || 1e-9;
    const factor = 1 + radio.scale.value;
    const hx = (coefficients[0] = (factor * (x - this.x)) / length);
    const hy = (coefficients[1] = (factor * (y - this.y)) / length);
    this.dormantVariance = 0;
    for (let i = 0; i < geometry.length; i++)
      this.put(2 + i, geometry[i], -hx * slopeX[i] - hy * slopeY[i]);
    this.put(geometry.length + 2, radio.offset, 1);
    this.put(geometry.length + 3, radio.scale, length);
    return factor * length + radio.offset.value;
  }

  private put(index: number, { column, priorSigma }: Parameter, slope: number): void {
    this.columns[index] = column < 0 ? 0 : column;
    this.coefficients[index] = column < 0 ? 0 : slope;
    if (column < 0) this.dormantVariance += (slope * priorSigma) ** 2;
  }
}

/** The source that stands for this one today, unless it was found to be nothing. */
export function current(source: Source): Source | undefined {
  let last = source;
  while (last.successor) last = last.successor;
  return last.retired ? undefined : last;
}
