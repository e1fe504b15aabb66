import type { Point } from '@mint-uwb/geometry';

/** In nanoseconds: about a pulse of the widest band. */
const LEAST_SPAN = 1;

/** The stretch of delay that a response chart shows. It pans and zooms as a map's viewport does. */
export class DelayAxis {
  /** In nanoseconds: the end of the stretch that is shown unless the user has chosen one. */
  usualEnd = 0;
  /** In nanoseconds: the response's own ends. */
  extent: readonly [from: number, to: number] = [0, 0];
  private chosen?: [from: number, to: number];

  /** `width` gives the plot's, in pixels. */
  constructor(private readonly width: () => number) {}

  get range(): [from: number, to: number] {
    return this.chosen ?? [0, this.usualEnd];
  }

  get isChosen(): boolean {
    return this.chosen !== undefined;
  }

  /** In pixels a nanosecond. */
  get scale(): number {
    const [from, to] = this.range;
    return this.width() / (to - from);
  }

  /** The delay at a pixel, as x. */
  toFloor([left]: Point): Point {
    return [this.range[0] + left / this.scale, 0];
  }

  pan(right: number): void {
    const [from, to] = this.range;
    this.choose(from - right / this.scale, to - from);
  }

  /** The delay under the pixel `about` stays where it is. */
  zoom(factor: number, about: Point = [this.width() / 2, 0]): void {
    const [from, to] = this.range;
    const span = Math.max(LEAST_SPAN, (to - from) / factor);
    this.choose(this.toFloor(about)[0] - (span * about[0]) / this.width(), span);
  }

  /** Pans to a delay that is out of view. */
  reveal(delay: number): void {
    const [from, to] = this.range;
    if (delay < from || delay > to) this.choose(delay - (to - from) / 2, to - from);
  }

  fit(): void {
    this.chosen = undefined;
  }

  private choose(from: number, span: number): void {
    const [low, high] = [Math.min(0, this.extent[0]), Math.max(this.usualEnd, this.extent[1])];
    const start = Math.max(low, Math.min(from, high - span));
    this.chosen = [start, Math.min(high, start + span)];
  }
}
