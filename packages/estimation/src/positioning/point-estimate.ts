import type { Covariance, Point } from '@mint-uwb/geometry';

/** A point and its uncertainty. */
export interface PointEstimate {
  readonly position: Point;
  readonly covariance: Covariance;
}

/** The distance of an unknown point from a known one. */
export interface RangeFrom {
  readonly from: Point;
  /** In metres. */
  readonly range: number;
  /** How far one is above the other, in metres. Default 0. */
  readonly height?: number;
}

/** A range with its noise. */
export interface NoisyRange extends RangeFrom {
  /** In square metres. */
  readonly variance: number;
}

/** The distance between two points of the floor plan that are `height` apart vertically. */
export function slantRange(a: Point, b: Point, height = 0): number {
  const dx = a[0] - b[0];
  const dy = a[1] - b[1];
  return Math.sqrt(dx * dx + dy * dy + height * height);
}
