import type { Covariance, Point, Wall } from './floor-plan';

/** Whether a feature was given or found in the signal. */
export type FeatureOrigin = 'plan' | 'discovered';

/**
 * What a number has in common with the rest of its map, such as a shift of the whole: its slope by each
 * of the map's shared errors, which are independent and of unit variance. Its own sigma includes them.
 */
export type SharedErrors = readonly number[];

export interface MappedAnchor {
  readonly id: string;
  readonly position: Point;
  readonly covariance: Covariance;
  readonly origin: FeatureOrigin;
  /** What the radio adds to every range, in metres, where that was estimated. */
  readonly rangeOffset?: number;
  /** The standard deviation of `rangeOffset`, in metres. */
  readonly rangeOffsetSigma?: number;
  readonly shared?: {
    readonly x: SharedErrors;
    readonly y: SharedErrors;
    readonly rangeOffset?: SharedErrors;
  };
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
  /** Only for a free VA. */
  readonly shared?: { readonly x: SharedErrors; readonly y: SharedErrors };
}

export interface MappedWall extends Wall {
  readonly origin: FeatureOrigin;
  /** The standard deviation of the wall's place across its line, at its middle, in metres. */
  readonly offsetSigma: number;
  /** The standard deviation of its direction, in radians. */
  readonly angleSigma: number;
  /** From 0 to 1: how dependably its reflections were heard where they were expected. */
  readonly reliability: number;
  /** The offset counts to the right of the wall's run, and the angle anticlockwise. */
  readonly shared?: { readonly offset: SharedErrors; readonly angle: SharedErrors };
}

/** What a tracker has learnt of a building. */
export interface FeatureMap {
  readonly anchors: readonly MappedAnchor[];
  readonly virtualAnchors: readonly MappedVirtualAnchor[];
  readonly walls: readonly MappedWall[];
  /** The relative error of all ranges, with which the anchors' offsets were fitted. */
  readonly rangeScale?: {
    readonly error: number;
    readonly sigma: number;
    readonly shared: SharedErrors;
  };
}
