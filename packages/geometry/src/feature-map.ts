import type { Covariance, Point, Wall } from './floor-plan';

/** Whether a feature was given or found in the signal. */
export type FeatureOrigin = 'plan' | 'discovered';

export interface MappedAnchor {
  readonly id: string;
  readonly position: Point;
  readonly covariance: Covariance;
  readonly origin: FeatureOrigin;
  /** What the radio adds to every range, in metres, where that was estimated. */
  readonly rangeOffset?: number;
  /** The standard deviation of `rangeOffset`, in metres. */
  readonly rangeOffsetSigma?: number;
}

export interface MappedVirtualAnchor {
  /** The id of the anchor of which this is an image. */
  readonly anchor: string;
  readonly position: Point;
  readonly covariance: Covariance;
  readonly origin: FeatureOrigin;
  /** From 0 to 1: how dependably its path was heard where it was expected. */
  readonly reliability: number;
  /** The indices in the map's `walls` that mirror the anchor, first reflection first. A free VA has none. */
  readonly walls?: readonly number[];
  /** The mean signal-to-interference-plus-noise ratio of its path, as a power ratio. */
  readonly sinr?: number;
}

export interface MappedWall extends Wall {
  readonly origin: FeatureOrigin;
  /** The standard deviation of the wall's place across its line, at its middle, in metres. */
  readonly offsetSigma: number;
  /** The standard deviation of its direction, in radians. */
  readonly angleSigma: number;
  /** From 0 to 1: how dependably its reflections were heard where they were expected. */
  readonly reliability: number;
}

/** What a tracker has learnt of a building. */
export interface FeatureMap {
  readonly anchors: readonly MappedAnchor[];
  readonly virtualAnchors: readonly MappedVirtualAnchor[];
  readonly walls: readonly MappedWall[];
}
