import type { Point } from '@mint-uwb/geometry';
import type { GaussianState } from './gaussian-state';

/** A measured distance between the agent and a point. */
export interface RangeObservation {
  /** The point or, if it is being estimated too, the index of its x in the state; y follows. */
  readonly source: Point | number;
  /** In metres. */
  readonly range: number;
  /** In square metres. */
  readonly variance: number;
  /** How far the source is above or below the agent, in metres. Default 0. */
  readonly height?: number;
}

const AGENT_COLUMNS = Int32Array.of(0, 1);
// Scratch, overwritten before each use: typed arrays are too slow to allocate for each range.
const jointColumns = Int32Array.of(0, 1, 0, 0);
const row = new Float64Array(4);
let prior = new Float64Array(4);

/**
 * The update of an extended Kalman filter with any number of ranges, for a state that begins with
 * the agent's x and y.
 *
 * The ranges go in one at a time, but are all linearised at the prior. That equals the joint
 * update, whatever their order, and inverts no matrix.
 */
export function updateWithRanges(
  state: GaussianState,
  observations: readonly RangeObservation[],
): void {
  const { mean, size } = state;
  if (prior.length < size) prior = new Float64Array(state.stride);
  for (let i = 0; i < size; i++) prior[i] = mean[i];

  for (const { source, range, variance, height = 0 } of observations) {
    const isEstimated = typeof source === 'number';
    const dx = prior[0] - (isEstimated ? prior[source] : source[0]);
    const dy = prior[1] - (isEstimated ? prior[source + 1] : source[1]);
    const expected = Math.sqrt(dx * dx + dy * dy + height * height);
    // On top of its source, a range has no direction.
    if (expected === 0) continue;

    row[0] = dx / expected;
    row[1] = dy / expected;
    let innovation =
      range - expected - row[0] * (mean[0] - prior[0]) - row[1] * (mean[1] - prior[1]);
    if (isEstimated) {
      jointColumns[2] = source;
      jointColumns[3] = source + 1;
      row[2] = -row[0];
      row[3] = -row[1];
      innovation -=
        row[2] * (mean[source] - prior[source]) + row[3] * (mean[source + 1] - prior[source + 1]);
    }
    state.update(isEstimated ? jointColumns : AGENT_COLUMNS, row, innovation, variance);
  }
}
