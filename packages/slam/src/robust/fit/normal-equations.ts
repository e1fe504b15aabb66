import type { Parameter } from '../map/parameter';
import { current } from '../map/source';
import { AGENT, ERRORS } from '../motion/motion-model';
import type { MotionModel } from '../motion/motion-model';
import { trustIn } from '../sensing/association';
import { backSubstitute, eliminate, invertFactor } from './cholesky';
import type { Keyframe } from './keyframe';
import { Marginal } from './marginal';

/**
 * The Gauss-Newton system of a track and a map, built and reduced one frame at a time. Only the
 * front is held: the newest state and the map. Each earlier state leaves five rows behind, from which
 * it is solved on the way back. The work is linear in the length of the track.
 */
export class NormalEquations {
  /** The unknowns of the front. */
  readonly size: number;
  /** Upper triangle, with the right-hand side as a last column. */
  private readonly front: Float64Array;
  private readonly weight = new Float64Array(AGENT * AGENT);
  /** The motion's rows of the Jacobian: old state, new state, odometry errors, residual. */
  private readonly rows = new Float64Array(AGENT * (2 * AGENT + ERRORS + 1));
  private readonly targets = new Int32Array(2 * AGENT + ERRORS + 1);

  /** Each of `parameters` must have the column of its place in the list, after the agent's. */
  constructor(
    private readonly parameters: readonly Parameter[],
    private readonly model: MotionModel,
    prior: Marginal,
    firstState: readonly number[],
  ) {
    const size = (this.size = AGENT + parameters.length);
    this.front = new Float64Array(size * (size + 1));
    prior.forEach(firstState, (row, column, value) => {
      this.front[row * (size + 1) + (column < 0 ? size : column)] += value;
    });
  }

  /** The length of the rows that `advance` leaves behind: old state, front, right-hand side. */
  get rowLength(): number {
    return AGENT + this.size + 1;
  }

  /** Adds a frame's ranges, whose sources must be located. `rejudge` weighs each by its residual anew. */
  observe({ state, observations, novelty }: Keyframe, rejudge: boolean): void {
    const { front, size } = this;
    for (const observation of observations) {
      const source = current(observation.source);
      if (!source) continue;
      const residual = observation.range - source.linearise(state[0], state[1]);
      const variance = observation.variance + source.dormantVariance;
      if (rejudge) observation.trust = trustIn((residual * residual) / variance);
      const weight = (novelty * observation.probability * observation.trust) / variance;
      const { columns, coefficients } = source;
      for (let a = 0; a < columns.length; a++) {
        const weighted = weight * coefficients[a];
        if (weighted === 0) continue;
        const row = columns[a] * (size + 1);
        front[row + size] += weighted * residual;
        for (let b = 0; b < columns.length; b++) {
          if (columns[b] >= columns[a]) front[row + columns[b]] += weighted * coefficients[b];
        }
      }
    }
  }

  /** Moves the front from one frame to the next, and leaves the old state's rows in `left`. */
  advance(from: Keyframe, to: Keyframe, left: Float64Array): void {
    const { front, size, rowLength } = this;
    left.fill(0);
    for (let i = 0; i < AGENT; i++) {
      const row = i * (size + 1);
      for (let j = i; j <= size; j++) {
        left[i * rowLength + (j < AGENT ? j : j + AGENT)] = front[row + j];
        front[row + j] = 0;
      }
    }
    this.addMotion(from, to, left);
    eliminate(left, rowLength, AGENT, rowLength, AGENT);
    // The Schur complement, with the five rows in one pass: this loop is most of a fit's time.
    const r0 = AGENT;
    const r1 = r0 + rowLength;
    const r2 = r1 + rowLength;
    const r3 = r2 + rowLength;
    const r4 = r3 + rowLength;
    for (let i = 0; i < size; i++) {
      const a = left[r0 + i];
      const b = left[r1 + i];
      const c = left[r2 + i];
      const d = left[r3 + i];
      const e = left[r4 + i];
      if (a === 0 && b === 0 && c === 0 && d === 0 && e === 0) continue;
      for (let j = i, row = i * (size + 1); j <= size; j++) {
        front[row + j] -=
          a * left[r0 + j] +
          b * left[r1 + j] +
          c * left[r2 + j] +
          d * left[r3 + j] +
          e * left[r4 + j];
      }
    }
  }

  /** What the frames so far say of the front. */
  marginal(state: readonly number[]): Marginal {
    const { front, size, parameters } = this;
    const system = Array.from({ length: size }, (_, i) =>
      Array.from(
        { length: size + 1 },
        (_, j) => front[Math.min(i, j) * (size + 1) + Math.max(i, j)],
      ),
    );
    return new Marginal(
      [...parameters],
      [...state, ...parameters.map(({ value }) => value)],
      system,
    );
  }

  /** Adds the parameters' own priors and returns the step of the front. Nothing can be added after it. */
  solve(): Float64Array {
    const { front, size } = this;
    for (const { column, value, priorMean, priorSigma } of this.parameters) {
      front[column * (size + 2)] += priorSigma ** -2;
      front[column * (size + 1) + size] += (priorMean - value) / priorSigma ** 2;
    }
    eliminate(front, size + 1, size, size + 1, size);
    const step = new Float64Array(size);
    backSubstitute(front, size + 1, size, size, step);
    return step;
  }

  /** Writes the covariance of the front, after `solve`. */
  covariance(into: Float64Array, stride: number): void {
    invertFactor(this.front, this.size + 1, this.size, this.size, into, stride);
  }

  private addMotion(from: Keyframe, to: Keyframe, left: Float64Array): void {
    const { model, rows, weight, targets, size, rowLength, front } = this;
    model.linearise(to.motion, from.state);
    const width = targets.length;
    // With Q = R' R, the rows R'⁻¹ [F, -I, G, x' - f] are white.
    weight.set(model.noise);
    eliminate(weight, AGENT, AGENT, AGENT, AGENT);
    for (let i = 0; i < AGENT; i++) {
      const row = i * width;
      for (let j = 0; j < AGENT; j++) {
        rows[row + j] = model.transition[i * AGENT + j];
        rows[row + AGENT + j] = i === j ? -1 : 0;
      }
      for (let j = 0; j < ERRORS; j++)
        rows[row + 2 * AGENT + j] = model.errorSlopes[i * ERRORS + j];
      rows[row + width - 1] = to.state[i] - model.next[i];
      for (let j = 0; j < width; j++) {
        let sum = rows[row + j];
        for (let k = 0; k < i; k++) sum -= weight[k * AGENT + i] * rows[k * width + j];
        rows[row + j] = sum / weight[i * (AGENT + 1)];
      }
    }
    for (let j = 0; j < 2 * AGENT; j++) targets[j] = j;
    for (let j = 0; j < ERRORS; j++)
      targets[2 * AGENT + j] = to.motion.stride ? AGENT + model.errors[j].column : -1;
    targets[width - 1] = rowLength - 1;
    for (let a = 0; a < width - 1; a++) {
      const i = targets[a];
      for (let b = a; i >= 0 && b < width; b++) {
        const j = targets[b];
        if (j < 0) continue;
        let sum = 0;
        for (let k = 0; k < AGENT; k++) sum += rows[k * width + a] * rows[k * width + b];
        if (i < AGENT) left[i * rowLength + j] += sum;
        else front[(i - AGENT) * (size + 1) + j - AGENT] += sum;
      }
    }
  }
}
