import type { GaussianState } from '@mint-uwb/estimation';

/** Rank-one changes are applied this many at a time. */
const GROUP = 4;

/**
 * Scalar Kalman updates whose changes to the covariance wait until the end of the frame. Each
 * changes P by -u u'. Applying them together, to one triangle, is several times faster than one
 * after the other, and the result is the same.
 */
export class UpdateBatch {
  /** The vectors u, each `size` long. */
  private vectors = new Float64Array(0);
  private count = 0;
  private predicted = 0;

  constructor(private readonly state: GaussianState) {}

  /** h P h' of a sparse row, given the updates so far. `accept` then takes its measurement in. */
  propose(columns: readonly number[], coefficients: readonly number[]): number {
    const { size, stride, covariance } = this.state;
    if (this.vectors.length < (this.count + GROUP) * size) {
      const grown = new Float64Array(2 * (this.count + GROUP) * size);
      grown.set(this.vectors);
      this.vectors = grown;
    }
    const { vectors } = this;
    const u = this.count * size;
    vectors.fill(0, u, u + size);
    for (let a = 0; a < columns.length; a++) {
      const coefficient = coefficients[a];
      if (coefficient === 0) continue;
      for (let i = 0, row = columns[a] * stride; i < size; i++)
        vectors[u + i] += coefficient * covariance[row + i];
    }
    for (let earlier = 0; earlier < u; earlier += size) {
      let overlap = 0;
      for (let a = 0; a < columns.length; a++)
        overlap += coefficients[a] * vectors[earlier + columns[a]];
      for (let i = 0; i < size; i++) vectors[u + i] -= overlap * vectors[earlier + i];
    }
    let predicted = 0;
    for (let a = 0; a < columns.length; a++) predicted += coefficients[a] * vectors[u + columns[a]];
    return (this.predicted = Math.max(0, predicted));
  }

  /** Takes in the measurement of the row last proposed. The mean changes at once. */
  accept(innovation: number, variance: number): void {
    const { vectors } = this;
    const { size, mean } = this.state;
    const scale = 1 / Math.sqrt(this.predicted + variance);
    for (let i = 0, u = this.count++ * size; i < size; i++) {
      vectors[u + i] *= scale;
      mean[i] += vectors[u + i] * scale * innovation;
    }
  }

  /** Brings the covariance up to date. */
  finish(): void {
    const { vectors, count } = this;
    const { size, stride, covariance } = this.state;
    vectors.fill(0, count * size, (count + GROUP - 1) * size);
    for (let p = 0; p < count * size; p += GROUP * size) {
      const q = p + size;
      const r = q + size;
      const s = r + size;
      for (let i = 0; i < size; i++) {
        const a = vectors[p + i];
        const b = vectors[q + i];
        const c = vectors[r + i];
        const d = vectors[s + i];
        for (let j = i, row = i * stride; j < size; j++) {
          covariance[row + j] -=
            a * vectors[p + j] + b * vectors[q + j] + c * vectors[r + j] + d * vectors[s + j];
        }
      }
    }
    for (let i = 0; i < size; i++)
      for (let j = 0; j < i; j++) covariance[i * stride + j] = covariance[j * stride + i];
    this.count = 0;
  }
}
