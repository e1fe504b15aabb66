import type { PointEstimate } from '@mint-uwb/estimation';
import type { Covariance, FeatureOrigin, Point } from '@mint-uwb/geometry';

/** An anchor or one of its VAs: a point that a path seems to come from, and what is known of that path. */
export interface Source {
  readonly id: string;
  readonly origin: FeatureOrigin;
  /** The walls that mirror the anchor, first reflection first. The anchor's list is empty, and a free VA has none. */
  readonly walls?: readonly number[];
  position: Point;
  covariance: Covariance;
  /** The frames in which the path was expected, and those in which it was also associated. */
  expectedFrames: number;
  heardFrames: number;
  /** The reliability that an earlier run found. It stands until the path is expected in this one. */
  earlierReliability: number;
  /** The mean SINR so far, as a power ratio. */
  sinr?: number;
}

export function createSource(
  identity: Pick<Source, 'id' | 'origin' | 'walls'>,
  { position, covariance }: PointEstimate,
): Source {
  const { id, origin, walls } = identity;
  return {
    id,
    origin,
    walls,
    position,
    covariance,
    expectedFrames: 0,
    heardFrames: 0,
    earlierReliability: 0,
    sinr: undefined,
  };
}

export function reliabilityOf(source: Source): number {
  return source.expectedFrames > 0
    ? source.heardFrames / source.expectedFrames
    : source.earlierReliability;
}
