import { distance, type Point } from '@mint-uwb/geometry';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { NoisyPair } from './pairs';

/** The anchors' places, up to a shift, a turn and a mirroring. */
export interface Shape {
  readonly points: readonly Point[];
  /** The pairs that it does not explain. */
  readonly outliers: ReadonlySet<NoisyPair>;
  /** Twice the negative log-likelihood: χ², with each term cut off at its outlier's cost. */
  readonly cost: number;
}

/** One range in twenty is too long, by up to some metres: a blocked link. In units of χ². */
const LATE_OUTLIER_COST = 12;
/** Nothing makes a signal early, so a range that is too short is ten times rarer. */
const EARLY_OUTLIER_COST = 17;
/** In standard deviations: where the Cauchy loss, which finds the outliers, halves a weight. */
const CAUCHY_SCALE = 2;
/** In units of χ²: a step that gains less ends a least-squares fit, or a robust one. */
const [FINE, COARSE] = [1e-8, 1e-2];
const MOST_STEPS = 60;
const MOST_HALVINGS = 10;
const MOST_RECLASSIFICATIONS = 4;
/** In 1 / m²: keeps the normal matrix regular against shifts and turns, and holds nothing back. */
const GAUGE_DAMPING = 1e-6;

/** Measured less fitted range, in standard deviations. */
export function residualOf(points: readonly Point[], { a, b, range, sigma }: NoisyPair): number {
  return (range - distance(points[a], points[b])) / sigma;
}

export function outlierCost(residual: number): number {
  return residual > 0 ? LATE_OUTLIER_COST : EARLY_OUTLIER_COST;
}

/** One pair's part of a shape's cost. */
export function costOf(residual: number): number {
  return Math.min(residual ** 2, outlierCost(residual));
}

/** The best shape near a start that may be far off. */
export function adjustRobustly(start: readonly Point[], pairs: readonly NoisyPair[]): Shape {
  const points = descend(start, pairs, CAUCHY_SCALE, COARSE);
  return adjust(points, pairs, classify(points, pairs).outliers);
}

/** The least-squares shape near a start, with some pairs left out at first. */
export function adjust(
  start: readonly Point[],
  pairs: readonly NoisyPair[],
  suspects: ReadonlySet<NoisyPair>,
): Shape {
  let shape: Shape = { points: start, outliers: suspects, cost: Infinity };
  for (let round = 0; round < MOST_RECLASSIFICATIONS; round++) {
    const { points, outliers } = shape;
    const inliers = pairs.filter((pair) => !outliers.has(pair));
    shape = classify(descend(points, inliers, Infinity, FINE), pairs);
    const after = shape.outliers;
    if (pairs.every((pair) => outliers.has(pair) === after.has(pair))) break;
  }
  return shape;
}

export function classify(points: readonly Point[], pairs: readonly NoisyPair[]): Shape {
  const outliers = new Set<NoisyPair>();
  let cost = 0;
  for (const pair of pairs) {
    const residual = residualOf(points, pair);
    if (residual ** 2 > outlierCost(residual)) outliers.add(pair);
    cost += costOf(residual);
  }
  return { points, outliers, cost };
}

/**
 * JᵀWJ and JᵀWr over x0, y0, x1, y1, … A move h across a range of length d lengthens it by h² / 2d.
 * The Jacobian does not see that, so each range also gets a precision of 1 / (4 σ d) across itself:
 * next to nothing, unless anchors stand on one line, where it is all that holds them.
 */
export function normalEquations(
  points: readonly Point[],
  pairs: readonly NoisyPair[],
  scale = Infinity,
): { information: Float64Array[]; gradient: Float64Array } {
  const gradient = new Float64Array(2 * points.length);
  const information = Array.from(gradient, () => new Float64Array(gradient.length));
  information.forEach((row, i) => (row[i] = GAUGE_DAMPING));
  for (const pair of pairs) {
    const { a, b, sigma } = pair;
    const length = distance(points[a], points[b]);
    const unit = length > 0 ? [0, 1].map((k) => (points[b][k] - points[a][k]) / length) : [1, 0];
    const residual = residualOf(points, pair);
    const weight = 1 / (1 + (residual / scale) ** 2);
    const along = weight / sigma ** 2;
    const across = weight / (4 * sigma * Math.max(length, sigma));
    for (let i = 0; i < 2; i++) {
      gradient[2 * a + i] -= along * sigma * residual * unit[i];
      gradient[2 * b + i] += along * sigma * residual * unit[i];
      for (let j = 0; j < 2; j++) {
        const term = (along - across) * unit[i] * unit[j] + (i === j ? across : 0);
        information[2 * a + i][2 * a + j] += term;
        information[2 * b + i][2 * b + j] += term;
        information[2 * a + i][2 * b + j] -= term;
        information[2 * b + i][2 * a + j] -= term;
      }
    }
  }
  return { information, gradient };
}

/** Gauss-Newton with step halving, under a Cauchy loss. An infinite scale gives least squares. */
function descend(
  start: readonly Point[],
  pairs: readonly NoisyPair[],
  scale: number,
  tolerance: number,
): readonly Point[] {
  const loss = (residual: number): number =>
    scale === Infinity ? residual ** 2 : scale ** 2 * Math.log1p((residual / scale) ** 2);
  const total = (points: readonly Point[]): number =>
    pairs.reduce((sum, pair) => sum + loss(residualOf(points, pair)), 0);

  let [points, cost] = [start, total(start)];
  for (let n = 0; n < MOST_STEPS; n++) {
    const { information, gradient } = normalEquations(points, pairs, scale);
    const step = factorise(information).solve(Matrix.columnVector(gradient)).getColumn(0);
    const before = cost;
    for (let share = 1; cost === before && share > 2 ** -MOST_HALVINGS; share /= 2) {
      const moved = points.map(([x, y], i): Point => [
        x + share * step[2 * i],
        y + share * step[2 * i + 1],
      ]);
      const after = total(moved);
      if (after < cost) [points, cost] = [moved, after];
    }
    if (before - cost < tolerance) break;
  }
  return points;
}

/** The library asks for symmetry to the last bit, so the lower triangle is mirrored first. */
export function factorise(symmetric: readonly Float64Array[]): CholeskyDecomposition {
  const matrix = new Matrix(symmetric);
  for (let i = 0; i < matrix.rows; i++) {
    for (let j = 0; j < i; j++) matrix.set(j, i, symmetric[i][j]);
  }
  return new CholeskyDecomposition(matrix);
}
