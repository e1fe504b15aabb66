import type { GaussianState, PositionGuess } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import { AGENT, VAGUE_VARIANCES } from '../motion/motion-model';

/** One account of where the agent is, relative to the map as it stands. */
export interface Hypothesis {
  readonly state: GaussianState;
  logWeight: number;
  /** Shared by all that descend from one seed. */
  readonly lineage: number;
  /** Whether the state's heading is known, so that odometry can move it. */
  hasHeading: boolean;
  /** The last frame's log-likelihood ratio against clutter. */
  readonly fit: number;
  /** The variance of a sudden change of velocity in the last step, times the probability that there was one. */
  jumpVariance: number;
  /** What the last frame changed the velocity by. */
  readonly correction: Point;
}

export const positionOf = ({ state: { mean } }: Pick<Hypothesis, 'state'>): Point => [
  mean[0],
  mean[1],
];

/** The mean variance of the two coordinates. */
export const varianceOf = ({ state }: Pick<Hypothesis, 'state'>): number =>
  (state.covariance[0] + state.covariance[AGENT + 1]) / 2;

export function guessOf({ mean, covariance }: GaussianState): PositionGuess {
  return {
    x: mean[0],
    y: mean[1],
    xx: covariance[0],
    xy: covariance[1],
    yy: covariance[AGENT + 1],
    logWeight: 0,
  };
}

/** A copy of a state whose position is the guess. Velocity and heading follow by their correlations. */
export function conditioned(prior: GaussianState, guess: PositionGuess): GaussianState {
  const state = prior.clone();
  const { mean, covariance } = state;
  const { x, y, xx, xy, yy } = guessOf(prior);
  const determinant = xx * yy - xy * xy;
  const gainX: number[] = [];
  const gainY: number[] = [];
  for (let i = 0; i < AGENT; i++) {
    gainX.push((covariance[i] * yy - covariance[AGENT + i] * xy) / determinant);
    gainY.push((covariance[AGENT + i] * xx - covariance[i] * xy) / determinant);
  }
  for (let i = 0; i < AGENT; i++) {
    mean[i] += gainX[i] * (guess.x - x) + gainY[i] * (guess.y - y);
    const changeX = gainX[i] * (guess.xx - xx) + gainY[i] * (guess.xy - xy);
    const changeY = gainX[i] * (guess.xy - xy) + gainY[i] * (guess.yy - yy);
    for (let j = 0; j <= i; j++) {
      covariance[j * AGENT + i] = covariance[i * AGENT + j] +=
        changeX * gainX[j] + changeY * gainY[j];
    }
  }
  return state;
}

/** Leaves a hypothesis its place, with a given variance, and nothing of how it moves. */
export function forgetMotion(hypothesis: Hypothesis, variance: number): void {
  const { mean, covariance } = hypothesis.state;
  mean.fill(0, 2);
  covariance.fill(0);
  for (let i = 0; i < AGENT; i++)
    covariance[i * (AGENT + 1)] = i < 2 ? variance : VAGUE_VARIANCES[i];
  hypothesis.hasHeading = false;
}

/** Blends a second state into a first, by matching the moments of their mixture. */
export function blend(into: GaussianState, other: GaussianState, share: number): void {
  for (let i = 0; i < AGENT; i++) {
    for (let j = 0, at = i * AGENT; j < AGENT; j++, at++) {
      const spread = (other.mean[i] - into.mean[i]) * (other.mean[j] - into.mean[j]);
      into.covariance[at] +=
        share * (other.covariance[at] - into.covariance[at] + (1 - share) * spread);
    }
  }
  for (let i = 0; i < AGENT; i++) into.mean[i] += share * (other.mean[i] - into.mean[i]);
}

/** The squared distance of a guess from a state's position, in standard deviations of their difference. */
export function separation({ mean, covariance }: GaussianState, guess: PositionGuess): number {
  const xx = covariance[0] + guess.xx;
  const xy = covariance[1] + guess.xy;
  const yy = covariance[AGENT + 1] + guess.yy;
  const dx = guess.x - mean[0];
  const dy = guess.y - mean[1];
  return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
}
