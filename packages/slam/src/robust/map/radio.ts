import type { FeatureOrigin, Point } from '@mint-uwb/geometry';
import { Parameter } from './parameter';

/** An anchor, with all that is learnt of its radio. */
export class Radio {
  /** Absent until the anchor is found. */
  place?: readonly [x: Parameter, y: Parameter];
  origin: FeatureOrigin = 'plan';
  /** What the radio adds to each range, in metres. The first measurement says what to expect of it. */
  offset = new Parameter(0, 0, false);
  /** The relative error of its ranges, which all radios of a kind share. */
  scale = new Parameter(0, 0, false);
  /** The variance of range errors that persist and cannot be seen in the residuals, in square metres. */
  hiddenVariance = 0;
  /** ln(amplitude × range) of the unobstructed direct path. */
  gain = 0;
  /** The number of direct paths that `gain` rests on. */
  gainCount = 0;
  /** The squares of the heights h at which floor and ceiling echo a path of length d: sqrt(d² + h²). */
  readonly echoes: number[] = [];

  constructor(
    readonly id: string,
    /** The square of its height above the agent's antenna. */
    readonly heightSquared: number,
  ) {}

  /** Only for an anchor that has a place. */
  get position(): Point {
    return [this.place![0].value, this.place![1].value];
  }
}
