import type { CovarianceOf, Parameter, Row } from '@mint-uwb/estimation';
import { MAPS } from '../tuning';

/** Of the power method. Any direction gives a valid error, so it need not converge. */
const ITERATIONS = 4;
const DIGITS = 6;

/**
 * The principal components of some parameters' correlations. Each is taken out of the matrix as
 * C -= u u', with u = C v / sqrt(v' C v), which leaves a covariance for any v.
 * Returns a function that gives a linear function's slopes by them.
 */
export function sharedErrors(
  parameters: readonly Parameter[],
  covariance: CovarianceOf,
): (row: Row) => number[] {
  const sigmas = parameters.map((a) => Math.sqrt(covariance(a, a)));
  const matrix = parameters.map((a, i) =>
    Float64Array.from(parameters, (b, j) => covariance(a, b) / (sigmas[i] * sigmas[j]) || 0),
  );
  const slopes = new Map<unknown, number[]>(parameters.map((parameter) => [parameter, []]));
  const count = Math.min(MAPS.sharedErrors, parameters.length);
  for (let k = 0; k < count; k++) {
    let u = matrix.reduce((a, b) => (dot(a, a) >= dot(b, b) ? a : b));
    for (let i = 0; i < ITERATIONS; i++) {
      const v = u;
      const product = Float64Array.from(matrix, (row) => dot(row, v));
      const norm = Math.sqrt(Math.max(dot(product, v), Number.EPSILON * dot(v, v)));
      u = product.map((value) => value / norm || 0);
    }
    matrix.forEach((row, i) => {
      for (let j = 0; j < row.length; j++) row[j] -= u[i] * u[j];
      slopes.get(parameters[i])!.push(u[i] * sigmas[i]);
    });
  }

  // A parameter outside the estimate has only what it shares with those inside.
  const slopeOf = (variable: unknown, k: number): number =>
    slopes.get(variable)?.[k] ??
    (variable as Parameter).shared.reduce(
      (sum, [error, slope]) => sum + slope * slopeOf(error, k),
      0,
    );
  return (row) =>
    Array.from({ length: count }, (_, k) => {
      let sum = 0;
      for (let a = 0; a < row.count; a++) sum += row.slopes[a] * slopeOf(row.variables[a], k);
      return Number(sum.toPrecision(DIGITS));
    });
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
