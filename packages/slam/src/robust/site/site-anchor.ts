import type { Parameter } from '@mint-uwb/estimation';
import type { FeatureOrigin, Point } from '@mint-uwb/geometry';

export type Place = readonly [x: Parameter, y: Parameter];

/** An anchor, with what is learnt of it. */
export interface SiteAnchor {
  readonly id: string;
  /** Above the floor, in metres. Without it, the antenna is level with the agent's. */
  readonly height?: number;
  /** What its radio is known to add to each range, in metres. */
  readonly givenOffset: number;
  /** Absent until the anchor is found. */
  place?: Place;
  origin: FeatureOrigin;
  /** The estimate of what it adds. Its prior depends on the kind of radio, so it waits for a measurement. */
  offset?: Parameter;
}

export const pointOf = ([x, y]: readonly { value: number }[]): Point => [x.value, y.value];

/** Only for an anchor that has a place. */
export const positionOf = ({ place }: SiteAnchor): Point => pointOf(place!);
