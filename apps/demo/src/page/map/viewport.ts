import type { Bounds, Point } from '@mint-uwb/geometry';

/** In pixels a metre: from a campus on a phone to a millimetre that can be seen. */
const SCALES = { least: 0.2, most: 5000 };
/** In metres: the least that a fit shows, so that a single point has surroundings. */
const LEAST_EXTENT = 2;

/** Which part of the floor a canvas shows. Pixels are CSS pixels from the top left corner. */
export class Viewport {
  width = 1;
  height = 1;
  /** In pixels a metre. */
  scale = 50;
  private centre: Point = [0, 0];

  toPixel([x, y]: Point): Point {
    return [
      this.width / 2 + (x - this.centre[0]) * this.scale,
      this.height / 2 - (y - this.centre[1]) * this.scale,
    ];
  }

  toFloor([left, top]: Point): Point {
    return [
      this.centre[0] + (left - this.width / 2) / this.scale,
      this.centre[1] - (top - this.height / 2) / this.scale,
    ];
  }

  /** Shows all of a rectangle, with `padding` pixels around it. */
  fit({ min, max }: Bounds, padding: number): void {
    const scaleFor = (pixels: number, axis: number): number =>
      (pixels - 2 * padding) / Math.max(LEAST_EXTENT, max[axis] - min[axis]);
    this.centre = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
    this.setScale(Math.min(scaleFor(this.width, 0), scaleFor(this.height, 1)));
  }

  /** Moves the picture by so many pixels. */
  pan(right: number, down: number): void {
    this.centre = this.toFloor([this.width / 2 - right, this.height / 2 - down]);
  }

  /** The floor under the pixel `about` stays where it is. */
  zoom(factor: number, about: Point = [this.width / 2, this.height / 2]): void {
    const pinned = this.toFloor(about);
    this.setScale(this.scale * factor);
    const [left, top] = this.toPixel(pinned);
    this.pan(about[0] - left, about[1] - top);
  }

  private setScale(scale: number): void {
    this.scale = Math.min(SCALES.most, Math.max(SCALES.least, scale));
  }
}
