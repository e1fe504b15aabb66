import type { Covariance } from '@mint-uwb/geometry';
import type { Parameter } from '../map/parameter';
import { current } from '../map/source';
import type { Source } from '../map/source';
import { AGENT } from '../motion/motion-model';
import type { MotionModel } from '../motion/motion-model';
import { backSubstitute, invertFactor } from './cholesky';
import type { Keyframe } from './keyframe';
import type { Marginal } from './marginal';
import { NormalEquations } from './normal-equations';

/** A stretch of track, the parameters that it depends on, and what is known from before it. */
export interface Problem {
  readonly frames: readonly Keyframe[];
  readonly parameters: readonly Parameter[];
  readonly prior: Marginal;
  readonly model: MotionModel;
}

/** The sources that some frames observe. */
export function observedSources(frames: readonly Keyframe[]): Set<Source> {
  const sources = new Set<Source>();
  for (const { observations } of frames) {
    for (const observation of observations) {
      const source = current(observation.source);
      if (source) sources.add(source);
    }
  }
  return sources;
}

/** Robust least squares over a track and the map together. It keeps its memory from one fit to the next. */
export class TrackFit {
  private store = new Float64Array(0);
  private solved?: { readonly equations: NormalEquations; readonly count: number };

  /**
   * Takes Gauss-Newton steps until none moves a position by more than `tolerance` metres, and
   * leaves the result in the frames and the parameters.
   */
  improve(problem: Problem, maxSteps: number, tolerance: number): void {
    const sources = observedSources(problem.frames);
    // The states are those of a filter at first, whose residuals say little, so the first step keeps the weights.
    for (
      let step = 0, moved = Infinity;
      step < maxSteps && (step < 2 || moved > tolerance);
      step++
    ) {
      for (const source of sources) source.locate();
      moved = this.step(problem, step > 0);
    }
    for (const source of sources) source.locate();
  }

  /** Writes the covariance of the last state and the map, after `improve`. */
  finalCovariance(into: Float64Array, stride: number): void {
    this.solved!.equations.covariance(into, stride);
  }

  /** The covariance of each frame's position, the map's uncertainty included, after `improve`. */
  positionCovariances(): Covariance[] {
    const { equations, count } = this.solved!;
    const size = AGENT + equations.size;
    // Rows and columns: a state, the state after it, the map.
    const joint = new Float64Array(size * size);
    const later = AGENT * (size + 1);
    equations.covariance(joint.subarray(later), size);
    const covariances: Covariance[] = [];
    for (let k = count - 1; k >= 0; k--) {
      covariances.push([joint[later], joint[later + 1], joint[later + size + 1]]);
      if (k === 0) break;
      invertFactor(this.rowsOf(k - 1, equations), size + 1, size, AGENT, joint, size);
      for (let i = 0; i < AGENT; i++) {
        for (let j = AGENT; j < size; j++) {
          joint[(AGENT + i) * size + j] = joint[j * size + AGENT + i] =
            joint[i * size + (j < 2 * AGENT ? j - AGENT : j)];
        }
      }
    }
    return covariances.reverse();
  }

  /** What the first `count` frames say of the next one and of the map. */
  marginalise({ frames, parameters, prior, model }: Problem, count: number): Marginal {
    for (const source of observedSources(frames.slice(0, count))) source.locate();
    const equations = new NormalEquations(parameters, model, prior, frames[0].state);
    const left = new Float64Array(AGENT * equations.rowLength);
    for (let k = 0; k < count; k++) {
      equations.observe(frames[k], false);
      equations.advance(frames[k], frames[k + 1], left);
    }
    return equations.marginal(frames[count].state);
  }

  private rowsOf(frame: number, { rowLength }: NormalEquations): Float64Array {
    return this.store.subarray(frame * AGENT * rowLength, (frame + 1) * AGENT * rowLength);
  }

  private step({ frames, parameters, prior, model }: Problem, rejudge: boolean): number {
    const equations = new NormalEquations(parameters, model, prior, frames[0].state);
    const needed = frames.length * AGENT * equations.rowLength;
    if (this.store.length < needed) this.store = new Float64Array(Math.ceil(1.25 * needed));
    frames.forEach((frame, k) => {
      if (k > 0) equations.advance(frames[k - 1], frame, this.rowsOf(k - 1, equations));
      equations.observe(frame, rejudge);
    });
    this.solved = { equations, count: frames.length };

    const size = AGENT + equations.size;
    const step = new Float64Array(size);
    step.set(equations.solve(), AGENT);
    let moved = 0;
    for (const parameter of parameters) {
      parameter.value += step[AGENT + parameter.column];
      moved = Math.max(moved, 0.1 * Math.abs(step[AGENT + parameter.column]));
    }
    for (let k = frames.length - 1; k >= 0; k--) {
      for (let i = 0; i < AGENT; i++) frames[k].state[i] += step[AGENT + i];
      moved = Math.max(moved, Math.abs(step[AGENT]), Math.abs(step[AGENT + 1]));
      if (k === 0) break;
      backSubstitute(this.rowsOf(k - 1, equations), size + 1, size, AGENT, step);
      step.copyWithin(AGENT, 0, AGENT);
    }
    return moved;
  }
}
