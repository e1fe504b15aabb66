import type { GaussianState } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import { Parameter } from '../map/parameter';
import type { Stride } from './odometer';

/** The agent's state is x, y, vx, vy and the heading of its odometry. */
export const AGENT = 5;
export const HEADING = 4;
/** The number of odometry's errors that are estimated. */
export const ERRORS = 4;

/** What a state is worth that says nothing: a metre, a brisk walk, and any direction. */
export const VAGUE_VARIANCES = [1, 1, 1, 1, 4];

/** In seconds. A longer pause counts as this long: the velocity says nothing after it in any case. */
export const LONGEST_STEP = 5;

/** Variances that odometry gains, in square metres or square radians. */
const ALONG_PER_METRE = 0.02 ** 2;
const ACROSS_PER_METRE = 0.01 ** 2;
const HEADING_PER_METRE = 0.002 ** 2;
const HEADING_PER_RADIAN = 0.01 ** 2;
const HEADING_PER_SECOND = 0.001 ** 2;
/** In square metres a second: a vehicle that reports no motion may still rock or be nudged. */
const CREEP = 0.005 ** 2;
/** In metres a second squared: how wrong it can be to carry odometry on past its last step. */
const UNSEEN_ACCELERATION = 1;
/** In metres a second: how well one odometry step gives the velocity. */
const SPEED_SIGMA = 0.1;
/** In radians: how well a short walk gives the heading. */
const ALIGNMENT_SIGMA = 0.3;
/** It keeps the noise invertible between two frames of one time. */
const LEAST_VARIANCE = 1e-7;

/** How the agent got from one time to the next. */
export interface Motion {
  /** In seconds. */
  readonly elapsed: number;
  /** The spectral density of white acceleration, in m²/s³. */
  readonly agility: number;
  /** The variance of a sudden change of velocity, as at a corner, in m²/s². */
  readonly jumpVariance: number;
  /** Odometry, once the heading is known. */
  readonly stride?: Stride;
  /** The heading, when it has just become known. */
  readonly heading?: number;
  /** The agent was found again here, with no way of getting there. */
  readonly restart?: Point;
}

/** x' = f(x, errors) + noise, linearised. Matrices run row by row. */
export class MotionModel {
  /**
   * Odometry's relative distance error, its relative turn error, its turn-rate bias in radians a
   * second, and how many metres the antenna is ahead of the point that the agent turns about.
   */
  readonly errors = [0.01, 0.03, 0.01, 0.3].map((sigma) => new Parameter(0, sigma));
  readonly next = new Float64Array(AGENT);
  /** df / dx. */
  readonly transition = new Float64Array(AGENT * AGENT);
  /** df / derrors. */
  readonly errorSlopes = new Float64Array(AGENT * ERRORS);
  readonly noise = new Float64Array(AGENT * AGENT);
  private readonly column = new Float64Array(AGENT);

  linearise(motion: Motion, state: ArrayLike<number>): void {
    const { next, transition, noise } = this;
    transition.fill(0);
    noise.fill(0);
    this.errorSlopes.fill(0);
    if (motion.restart) {
      next.set([...motion.restart, 0, 0, 0]);
      for (let i = 0; i < AGENT; i++) noise[i * (AGENT + 1)] = VAGUE_VARIANCES[i];
    } else if (motion.stride) this.followOdometry(motion, motion.stride, state);
    else this.coast(motion, state);
    if (motion.heading !== undefined) {
      next[HEADING] = motion.heading;
      transition.fill(0, HEADING * AGENT);
      this.errorSlopes.fill(0, HEADING * ERRORS);
      noise[AGENT * AGENT - 1] = ALIGNMENT_SIGMA ** 2;
    }
    for (let i = 0; i < AGENT; i++) noise[i * (AGENT + 1)] += LEAST_VARIANCE;
  }

  /** P' = J P J' + Q, where J is the identity but for the agent's rows. */
  predict(state: GaussianState, motion: Motion): void {
    this.linearise(motion, state.mean);
    const { size, stride, covariance } = state;
    state.mean.set(this.next);
    const withErrors = motion.stride !== undefined && size > AGENT;
    for (let j = 0; j < size; j++) this.transform(covariance, j, stride, withErrors);
    for (let i = 0; i < AGENT; i++) {
      this.transform(covariance, i * stride, 1, withErrors);
      for (let j = 0; j <= i; j++) {
        covariance[j * stride + i] = covariance[i * stride + j] += this.noise[i * AGENT + j];
      }
      for (let j = AGENT; j < size; j++) covariance[j * stride + i] = covariance[i * stride + j];
    }
  }

  /** Multiplies the row or column of a matrix that starts at `first` by J. */
  private transform(matrix: Float64Array, first: number, step: number, withErrors: boolean): void {
    const { column, transition, errorSlopes, errors } = this;
    for (let i = 0; i < AGENT; i++) {
      let sum = 0;
      for (let k = 0; k < AGENT; k++) sum += transition[i * AGENT + k] * matrix[first + k * step];
      for (let k = 0; withErrors && k < ERRORS; k++)
        sum += errorSlopes[i * ERRORS + k] * matrix[first + errors[k].column * step];
      column[i] = sum;
    }
    for (let i = 0; i < AGENT; i++) matrix[first + i * step] = column[i];
  }

  private coast({ elapsed, agility, jumpVariance }: Motion, state: ArrayLike<number>): void {
    const { next, transition, noise } = this;
    const velocityVariance = agility * elapsed + jumpVariance;
    for (let i = 0; i < AGENT; i++) {
      next[i] = state[i];
      transition[i * (AGENT + 1)] = 1;
    }
    for (let p = 0, v = 2; p < 2; p++, v++) {
      next[p] += elapsed * state[v];
      transition[p * AGENT + v] = elapsed;
      noise[p * AGENT + p] = (velocityVariance * elapsed * elapsed) / 3;
      noise[p * AGENT + v] = noise[v * AGENT + p] = (velocityVariance * elapsed) / 2;
      noise[v * AGENT + v] = velocityVariance;
    }
    noise[AGENT * AGENT - 1] = HEADING_PER_SECOND * elapsed;
  }

  private followOdometry(
    { elapsed, jumpVariance }: Motion,
    stride: Stride,
    state: ArrayLike<number>,
  ): void {
    const { next, transition, errorSlopes, noise, errors } = this;
    const { distance, turn, speed, lag, moving } = stride;
    const extraTurn = errors[1].value * turn + errors[2].value * moving;
    const cos = Math.cos(state[HEADING] + extraTurn / 2);
    const sin = Math.sin(state[HEADING] + extraTurn / 2);
    const step = [
      cos * stride.forward - sin * stride.sideways,
      sin * stride.forward + cos * stride.sideways,
    ];
    const factor = 1 + errors[0].value;
    const heading = state[HEADING] + turn + extraTurn;
    const headingVariance =
      HEADING_PER_METRE * distance +
      HEADING_PER_RADIAN * Math.abs(turn) +
      HEADING_PER_SECOND * moving;
    const slip =
      ACROSS_PER_METRE * distance +
      (headingVariance * distance * distance + jumpVariance * elapsed * elapsed) / 3 +
      CREEP * elapsed +
      ((UNSEEN_ACCELERATION * lag * lag) / 2) ** 2;
    const forward = [Math.cos(heading), Math.sin(heading)];
    const arm = [forward[0] - Math.cos(state[HEADING]), forward[1] - Math.sin(state[HEADING])];
    for (let p = 0; p < 2; p++) {
      const swing =
        factor * (p === 0 ? -step[1] : step[0]) + errors[3].value * (p === 0 ? -arm[1] : arm[0]);
      next[p] = state[p] + factor * step[p] + errors[3].value * arm[p];
      next[p + 2] = factor * speed * forward[p];
      transition[p * AGENT + p] = 1;
      transition[p * AGENT + HEADING] = swing;
      errorSlopes.set([step[p], (swing * turn) / 2, (swing * moving) / 2, arm[p]], p * ERRORS);
      for (let q = 0; q < 2; q++) {
        noise[p * AGENT + q] =
          ALONG_PER_METRE * distance * forward[p] * forward[q] + (p === q ? slip : 0);
      }
      noise[(p + 2) * (AGENT + 1)] = SPEED_SIGMA ** 2;
    }
    next[HEADING] = heading;
    transition[AGENT * AGENT - 1] = 1;
    errorSlopes.set([0, turn, moving, 0], HEADING * ERRORS);
    noise[AGENT * AGENT - 1] = headingVariance;
  }
}
