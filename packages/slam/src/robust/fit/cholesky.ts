// Dense kernels of the window fit, which runs between frames. Matrices run row by row, `stride` apart.

/** A pivot under this share of its diagonal entry is rounding noise. */
const LEAST_PIVOT = 1e-13;

/**
 * Eliminates the first `count` unknowns of the symmetric system whose upper triangle is given. Their
 * rows become those of R, with R' R = A, and the rest is left as its Schur complement. Columns from
 * `rows` up to `columns` are right-hand sides.
 */
export function eliminate(
  matrix: Float64Array,
  stride: number,
  rows: number,
  columns: number,
  count: number,
): void {
  for (let k = 0; k < count; k++) {
    const pivotRow = k * stride;
    const pivot = Math.sqrt(Math.max(matrix[pivotRow + k], LEAST_PIVOT));
    matrix[pivotRow + k] = pivot;
    for (let j = k + 1; j < columns; j++) matrix[pivotRow + j] /= pivot;
    for (let i = k + 1; i < rows; i++) {
      const factor = matrix[pivotRow + i];
      if (factor === 0) continue;
      const row = i * stride;
      for (let j = i; j < columns; j++) matrix[row + j] -= factor * matrix[pivotRow + j];
    }
  }
}

/** Solves R x = b for the first `count` entries of x, where b is column `size` and the rest of x is known. */
export function backSubstitute(
  factor: Float64Array,
  stride: number,
  size: number,
  count: number,
  x: Float64Array,
): void {
  for (let i = count - 1; i >= 0; i--) {
    const row = i * stride;
    let sum = factor[row + size];
    for (let j = i + 1; j < size; j++) sum -= factor[row + j] * x[j];
    x[i] = sum / factor[row + i];
  }
}

/**
 * Fills the first `count` rows and columns of (R' R)⁻¹, given the rest of it, by the recursion of
 * Takahashi: S(i, j) = (δ(i, j) / R(i, i) - sum over k > i of R(i, k) S(k, j)) / R(i, i).
 */
export function invertFactor(
  factor: Float64Array,
  stride: number,
  size: number,
  count: number,
  inverse: Float64Array,
  inverseStride: number,
): void {
  for (let i = count - 1; i >= 0; i--) {
    const row = i * stride;
    const pivot = factor[row + i];
    for (let j = size - 1; j >= i; j--) {
      let sum = i === j ? 1 / pivot : 0;
      for (let k = i + 1, at = j * inverseStride; k < size; k++)
        sum -= factor[row + k] * inverse[at + k];
      inverse[i * inverseStride + j] = inverse[j * inverseStride + i] = sum / pivot;
    }
  }
}
