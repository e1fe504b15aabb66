import { GaussianState } from '@mint-uwb/estimation';
import type { Covariance, Point } from '@mint-uwb/geometry';
import type { Parameter } from '../map/parameter';
import type { Source } from '../map/source';
import { AGENT, VAGUE_VARIANCES } from '../motion/motion-model';
import type { Motion, MotionModel } from '../motion/motion-model';
import { trustIn } from '../sensing/association';
import type { Observation } from '../sensing/association';
import { applyDeadZone } from './dead-zone';
import type { Keyframe } from './keyframe';
import { Marginal } from './marginal';
import { TrackFit } from './track-fit';
import type { Problem } from './track-fit';
import { UpdateBatch } from './update-batch';

/** The window is cut back when it holds this many keyframes or ranges, which bounds the time of a fit. */
const MOST_KEYFRAMES = 600;
const MOST_OBSERVATIONS = 7000;
/** The share of the window that is then summed up in its prior. */
const CUT = 0.3;
/** Beyond this many parameters, those that the window does not use go dormant. */
const MOST_PARAMETERS = 80;
/** In metres. A fit has converged when its step is under this. */
const TOLERANCE = 0.01;

/**
 * The agent and the map together. A Kalman filter carries them from frame to frame. Now and then a
 * least-squares fit over a window of keyframes replaces the filter's state, which undoes early, poor
 * linearisations and lets a new feature use ranges that were measured before it was found.
 */
export class JointEstimate {
  readonly filter: GaussianState;
  readonly window: Keyframe[] = [];
  readonly parameters: Parameter[] = [];
  private prior: Marginal;
  private readonly fit = new TrackFit();
  private readonly batch: UpdateBatch;

  constructor(
    private readonly model: MotionModel,
    state: readonly number[],
    variances: readonly number[],
  ) {
    this.filter = new GaussianState(state, variances);
    this.batch = new UpdateBatch(this.filter);
    this.prior = Marginal.ofState(state, variances);
  }

  get position(): Point {
    return [this.filter.mean[0], this.filter.mean[1]];
  }

  get positionCovariance(): Covariance {
    const { covariance, stride } = this.filter;
    return [covariance[0], covariance[1], covariance[stride + 1]];
  }

  /** The covariance of two parameters. */
  covarianceOf(a: Parameter, b: Parameter): number {
    if (a.column < 0 || b.column < 0) return a === b ? a.priorSigma ** 2 : 0;
    return this.filter.covariance[a.column * this.filter.stride + b.column];
  }

  /** The covariance of a source's position. */
  sourceCovariance(source: Source): Covariance {
    const { geometry, slopeX, slopeY } = source.locate();
    const sum: [number, number, number] = [0, 0, 0];
    geometry.forEach((a, i) =>
      geometry.forEach((b, j) => {
        const covariance = this.covarianceOf(a, b);
        sum[0] += slopeX[i] * covariance * slopeX[j];
        sum[1] += slopeX[i] * covariance * slopeY[j];
        sum[2] += slopeY[i] * covariance * slopeY[j];
      }),
    );
    return sum;
  }

  /**
   * What the map adds to the variance of a range. Much of a map's error is shared with the agent's
   * position and cancels in the range, so the lesser of the two views counts.
   */
  readonly mapVariance = (source: Source, x: number, y: number): number => {
    source.linearise(x, y);
    const { columns, coefficients } = source;
    const { covariance, stride } = this.filter;
    let alone = 0;
    let withAgent = 0;
    for (let a = 0; a < columns.length; a++) {
      if (coefficients[a] === 0) continue;
      const row = columns[a] * stride;
      let sum = 0;
      for (let b = 2; b < columns.length; b++)
        sum += covariance[row + columns[b]] * coefficients[b];
      if (a >= 2) alone += coefficients[a] * sum;
      withAgent +=
        coefficients[a] *
        (sum + covariance[row] * coefficients[0] + covariance[row + 1] * coefficients[1]);
    }
    return Math.max(0, Math.min(alone, withAgent)) + source.dormantVariance;
  };

  /** Before the first keyframe: drops the given start for a vague one. */
  forget(position: Point): void {
    const state = [...position, 0, 0, 0];
    this.prior = Marginal.ofState(state, VAGUE_VARIANCES);
    this.filter.mean.set(state);
    VAGUE_VARIANCES.forEach(
      (variance, i) => (this.filter.covariance[i * (this.filter.stride + 1)] = variance),
    );
  }

  /** Brings parameters into the estimate, as of a time. */
  use(parameters: readonly Parameter[], time: number): void {
    for (const parameter of parameters) {
      parameter.lastUsed = Math.max(parameter.lastUsed, time);
      if (parameter.column >= 0 || !parameter.adjustable || parameter.priorSigma === 0) continue;
      parameter.column = this.filter.append([parameter.value], [parameter.priorSigma ** 2]);
      this.parameters.push(parameter);
    }
  }

  /** Takes a parameter out. It keeps what was learnt of it, but not its correlations. */
  release(parameter: Parameter): void {
    if (parameter.column < 0) return;
    this.prior.remove(parameter);
    parameter.priorSigma = Math.sqrt(this.covarianceOf(parameter, parameter));
    parameter.priorMean = parameter.value;
    parameter.isInformed = true;
    this.filter.remove(parameter.column, 1);
    this.parameters.splice(parameter.column - AGENT, 1);
    parameter.column = -1;
    this.parameters.forEach((other, i) => (other.column = AGENT + i));
  }

  /** Where the filter would put the agent after a motion, and the variance of each coordinate. */
  forecast(motion: Motion): { position: Point; variance: number } {
    this.model.linearise(motion, this.filter.mean);
    const { covariance, stride } = this.filter;
    const { next, noise } = this.model;
    const reach = motion.stride
      ? motion.stride.distance ** 2 * covariance[4 * stride + 4]
      : motion.elapsed ** 2 * covariance[2 * stride + 2];
    return {
      position: [next[0], next[1]],
      variance: covariance[0] + covariance[stride + 1] + reach + noise[0],
    };
  }

  /** Takes the next keyframe, whose state is a good guess, and puts the filtered state in its place. */
  add(keyframe: Keyframe): void {
    const { filter, window } = this;
    if (keyframe.motion.stride) this.use(this.model.errors, Infinity);
    // The prior is that of the window's first state, so the first keyframe has no motion.
    if (window.length > 0) this.model.predict(filter, keyframe.motion);
    for (const { source } of keyframe.observations) this.use(source.parameters, keyframe.time);
    for (const observation of keyframe.observations) this.update(observation, keyframe);
    this.batch.finish();
    for (const parameter of this.parameters) parameter.value = filter.mean[parameter.column];
    for (let i = 0; i < AGENT; i++) keyframe.state[i] = filter.mean[i];
    window.push(keyframe);
  }

  /** Fits the window anew, and cuts it back if it is full. */
  refit(maxSteps: number): void {
    const { filter, window, parameters } = this;
    const problem: Problem = { frames: window, parameters, prior: this.prior, model: this.model };
    this.fit.improve(problem, maxSteps, TOLERANCE);
    this.fit.finalCovariance(filter.covariance, filter.stride);
    filter.mean.set([...window[window.length - 1].state, ...parameters.map(({ value }) => value)]);

    for (const parameter of parameters) {
      if (parameter.deadZone > 0) applyDeadZone(parameter, this.covarianceOf(parameter, parameter));
    }

    const observations = window.reduce((sum, frame) => sum + frame.observations.length, 0);
    if (window.length < MOST_KEYFRAMES && observations < MOST_OBSERVATIONS) return;
    const count = Math.floor(CUT * window.length);
    this.prior = this.fit.marginalise(problem, count);
    window.splice(0, count);
    const unused = parameters
      .filter(({ lastUsed }) => lastUsed < window[0].time)
      .sort((a, b) => a.lastUsed - b.lastUsed);
    for (const parameter of unused.slice(0, Math.max(0, parameters.length - MOST_PARAMETERS)))
      this.release(parameter);
  }

  private update(observation: Observation, { state: [x, y], novelty }: Keyframe): void {
    const { filter } = this;
    const { source } = observation;
    // All ranges of a frame are linearised at the same point, while the filter's mean moves on.
    let innovation = observation.range - source.locate().linearise(x, y);
    const { columns, coefficients } = source;
    innovation -= coefficients[0] * (filter.mean[0] - x) + coefficients[1] * (filter.mean[1] - y);
    for (let a = 2; a < columns.length; a++) {
      if (coefficients[a] !== 0)
        innovation -=
          coefficients[a] * (filter.mean[columns[a]] - this.parameters[columns[a] - AGENT].value);
    }
    const predicted = this.batch.propose(columns, coefficients);
    const variance = observation.variance + source.dormantVariance;
    observation.trust = trustIn((innovation * innovation) / (predicted + variance));
    // A doubtful range moves the state by its share of what a sure one would.
    const belief = observation.probability * observation.trust;
    this.batch.accept(innovation, (predicted + variance / novelty) / belief - predicted);
  }
}
