import type { Row } from './variable';

/** Spare rows, so that the matrix is not made anew for each variable. */
const GROWTH = 8;

/** A symmetric matrix and a vector that can grow: covariance and mean, or information and its vector. */
export class System {
  /** Entry (i, j) is at `i * stride + j`. `reserve` may replace both arrays. */
  matrix = new Float64Array(0);
  vector = new Float64Array(0);
  stride = 0;

  reserve(size: number): void {
    if (size <= this.stride) return;
    const { matrix, vector, stride } = this;
    this.stride = GROWTH * Math.ceil(size / GROWTH);
    this.matrix = new Float64Array(this.stride ** 2);
    this.vector = new Float64Array(this.stride);
    this.vector.set(vector);
    for (let i = 0; i < stride; i++)
      this.matrix.set(matrix.subarray(i * stride, (i + 1) * stride), i * this.stride);
  }

  copy(other: System): void {
    this.reserve(other.stride);
    other.reserve(this.stride);
    this.matrix.set(other.matrix);
    this.vector.set(other.vector);
  }

  /** h M h', over the row's variables that have a column. */
  quadratic({ count, variables, slopes }: Row): number {
    const { matrix, stride } = this;
    let total = 0;
    for (let a = 0; a < count; a++) {
      const row = variables[a].column * stride;
      for (let b = 0; row >= 0 && b <= a; b++) {
        const { column } = variables[b];
        if (column >= 0) total += (a === b ? 1 : 2) * slopes[a] * matrix[row + column] * slopes[b];
      }
    }
    return total;
  }
}
