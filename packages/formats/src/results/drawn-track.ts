import type { Point3 } from '@foxglove/schemas';

/** The drawn tracks share about this many points, however long the run. */
const TRACK_POINTS = 20_000;
const FEWEST_POINTS = 200;

/** Evenly spaced points of a track of any length. */
export class DrawnTrack {
  points: Point3[] = [];
  private stride = 1;
  private seen = 0;

  add(point: Point3, trackCount: number): void {
    if (this.seen++ % this.stride !== 0) return;
    if (this.points.push(point) <= Math.max(FEWEST_POINTS, TRACK_POINTS / trackCount)) return;
    this.points = this.points.filter((_, n) => n % 2 === 0);
    this.stride *= 2;
  }
}
