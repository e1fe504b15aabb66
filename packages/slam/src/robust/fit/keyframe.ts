import type { Motion } from '../motion/motion-model';
import type { Observation } from '../sensing/association';
import type { Link } from '../sensing/link';

/** A frame as the fit of track and map sees it. */
export interface Keyframe {
  readonly time: number;
  /** The agent's state. Each fit improves it in place. */
  readonly state: number[];
  /** Since the keyframe before. */
  readonly motion: Motion;
  readonly links: readonly Link[];
  observations: Observation[];
  /** From 0 to 1: how much of an independent look at the channel this is. */
  readonly novelty: number;
  /** Of each coordinate, relative to the map, in square metres. */
  readonly positionVariance: number;
}
