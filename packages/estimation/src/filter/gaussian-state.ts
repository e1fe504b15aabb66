/**
 * No measurement may shrink a variance by more than this ratio at once. Beyond it, rounding
 * would decide the sign of what is left.
 */
const SMALLEST_VARIANCE_RATIO = 1e-12;

/**
 * The mean and covariance of a Kalman filter whose state can grow and shrink.
 *
 * A measurement is a sparse row h, given as `columns` and their `coefficients`: a range touches
 * two or four entries of a state that may have hundreds.
 */
export class GaussianState {
  /** The number of entries. Read it, and change it only through `append` and `remove`. */
  size: number;
  /** The distance between rows of `covariance`. */
  stride: number;
  /** The first `size` values count. `append` may replace the array. */
  mean: Float64Array;
  /** Entry (i, j) is at `i * stride + j`; both triangles are kept. `append` may replace the array. */
  covariance: Float64Array;
  private scratch: Float64Array;

  /** Starts with independent entries. */
  constructor(mean: ArrayLike<number>, variances: ArrayLike<number>) {
    if (mean.length !== variances.length) {
      throw new RangeError(`${mean.length} means need as many variances, not ${variances.length}`);
    }
    this.size = this.stride = mean.length;
    this.mean = Float64Array.from(mean);
    this.covariance = new Float64Array(this.size * this.size);
    this.scratch = new Float64Array(this.size);
    for (let i = 0; i < this.size; i++) this.covariance[i * this.stride + i] = variances[i];
  }

  /** h P h': the variance of what a row would measure, without the measurement's own noise. */
  predictedVariance(columns: ArrayLike<number>, coefficients: ArrayLike<number>): number {
    const { covariance, stride } = this;
    let variance = 0;
    for (let a = 0; a < columns.length; a++) {
      const row = columns[a] * stride;
      let sum = 0;
      for (let b = 0; b < columns.length; b++)
        sum += covariance[row + columns[b]] * coefficients[b];
      variance += coefficients[a] * sum;
    }
    return variance;
  }

  /**
   * Takes in one measurement. `innovation` is the measured less the expected value, and `variance`
   * is the measurement's noise. Returns the innovation's variance, S = h P h' + R.
   */
  update(
    columns: ArrayLike<number>,
    coefficients: ArrayLike<number>,
    innovation: number,
    variance: number,
  ): number {
    const { size, stride, mean, covariance, scratch: u } = this;
    for (let i = 0; i < size; i++) u[i] = 0;
    for (let a = 0; a < columns.length; a++) {
      const row = columns[a] * stride;
      const coefficient = coefficients[a];
      for (let i = 0; i < size; i++) u[i] += coefficient * covariance[row + i];
    }
    let predicted = 0;
    for (let a = 0; a < columns.length; a++) predicted += coefficients[a] * u[columns[a]];
    const total = predicted + Math.max(variance, SMALLEST_VARIANCE_RATIO * predicted);
    if (!(predicted > 0) || total === Infinity) return total;

    // With u = P h' / sqrt(S):  x += u y / sqrt(S),  P -= u u'.
    // Unlike (I - K h) P, this leaves P symmetric to the last bit, however long the run.
    const scale = 1 / Math.sqrt(total);
    for (let i = 0; i < size; i++) {
      u[i] *= scale;
      mean[i] += u[i] * scale * innovation;
    }
    for (let i = 0; i < size; i++) {
      const ui = u[i];
      if (ui === 0) continue;
      const row = i * stride;
      for (let j = 0; j < size; j++) covariance[row + j] -= ui * u[j];
    }
    return total;
  }

  /**
   * Adds k entries at the end, and returns the index of the first. `covariance` is their own, k by
   * k. `cross` is their covariance with the present entries, k by `size`, and zero by default.
   * Both run row by row.
   */
  append(
    mean: ArrayLike<number>,
    covariance: ArrayLike<number>,
    cross?: ArrayLike<number>,
  ): number {
    const first = this.size;
    const count = mean.length;
    if (covariance.length !== count * count || (cross && cross.length !== count * first)) {
      throw new RangeError(
        `${count} new entries need blocks of ${count} by ${count} and by ${first}`,
      );
    }
    if (first + count > this.stride) this.reserve(Math.max(first + count, 2 * this.stride));
    const { stride, covariance: p } = this;
    for (let a = 0; a < count; a++) {
      const i = first + a;
      this.mean[i] = mean[a];
      for (let j = 0; j < first; j++) {
        p[i * stride + j] = p[j * stride + i] = cross ? cross[a * first + j] : 0;
      }
      for (let b = 0; b <= a; b++) {
        p[i * stride + first + b] = p[(first + b) * stride + i] = covariance[a * count + b];
      }
    }
    this.size += count;
    return first;
  }

  /** Marginalises out `count` entries from `first` on. Later entries move down by `count`. */
  remove(first: number, count: number): void {
    const { size, stride, mean, covariance } = this;
    const end = first + count;
    if (first < 0 || count < 0 || end > size) {
      throw new RangeError(`entries ${first} to ${end - 1} are not all in a state of size ${size}`);
    }
    mean.copyWithin(first, end, size);
    covariance.copyWithin(first * stride, end * stride, size * stride);
    this.size -= count;
    for (let row = 0; row < this.size * stride; row += stride) {
      covariance.copyWithin(row + first, row + end, row + size);
    }
  }

  /** An independent copy. */
  clone(): GaussianState {
    const copy = new GaussianState([], []);
    copy.size = this.size;
    copy.stride = this.stride;
    copy.mean = this.mean.slice();
    copy.covariance = this.covariance.slice();
    copy.scratch = new Float64Array(this.stride);
    return copy;
  }

  private reserve(stride: number): void {
    const mean = new Float64Array(stride);
    const covariance = new Float64Array(stride * stride);
    mean.set(this.mean);
    for (let i = 0; i < this.size; i++) {
      const row = i * this.stride;
      covariance.set(this.covariance.subarray(row, row + this.size), i * stride);
    }
    this.mean = mean;
    this.covariance = covariance;
    this.stride = stride;
    this.scratch = new Float64Array(stride);
  }
}
