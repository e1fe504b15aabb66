import type { Covariance, Point } from '@mint-uwb/geometry';
import { Matrix } from 'ml-matrix';
import type { PointEstimate } from '../point-estimate';
import { factorise, normalEquations, type Shape } from './adjustment';
import type { NoisyPair } from './pairs';

/** In standard deviations: an anchor that is nearer to the x axis may be on it. */
const OFF_AXIS_SIGMAS = 2;
/** x0, y0 and y1: the coordinates that the datum sets to zero. */
const PINNED = [0, 1, 3];
/** In square metres: stands in for the variance of a pinned coordinate. */
const TINY_VARIANCE = 1e-12;

/** A shape in its datum: the first anchor at the origin, and the second on the positive x axis. */
export interface PlacedShape {
  readonly estimates: readonly PointEstimate[];
  /** The first anchor off the x axis, whose y is positive. None if all may be on it. */
  readonly upper?: number;
}

export function placeShape({ points, outliers }: Shape, pairs: readonly NoisyPair[]): PlacedShape {
  const turned = alignToAxis(points);
  const covariances = covariancesOf(
    turned,
    pairs.filter((pair) => !outliers.has(pair)),
  );
  const sigmas = turned.map(([, y], i) => Math.abs(y) / Math.sqrt(covariances[i][2]) || 0);
  const upper = sigmas.findIndex((offAxis) => offAxis > OFF_AXIS_SIGMAS);
  const sign = turned[upper < 0 ? sigmas.indexOf(Math.max(...sigmas)) : upper][1] < 0 ? -1 : 1;
  const estimates = turned.map(([x, y], i): PointEstimate => {
    const [xx, xy, yy] = covariances[i];
    // Adding zero leaves no negative zero.
    return { position: [x + 0, sign * y + 0], covariance: [xx, sign * xy + 0, yy] };
  });
  return upper < 0 ? { estimates } : { estimates, upper };
}

/** How far each anchor of another shape is from its estimate, in the same datum. */
export function shiftsTo(points: readonly Point[], { estimates, upper }: PlacedShape): Point[] {
  const turned = alignToAxis(points);
  const agreement = turned.reduce((sum, [, y], i) => sum + y * estimates[i].position[1], 0);
  const sign = (upper === undefined ? agreement : turned[upper][1]) < 0 ? -1 : 1;
  return turned.map(([x, y], i) => [
    x - estimates[i].position[0],
    sign * y - estimates[i].position[1],
  ]);
}

/** dᵀ C⁻¹ d */
export function squaredSigmas([dx, dy]: Point, [xx, xy, yy]: Covariance): number {
  const [a, c] = [xx + TINY_VARIANCE, yy + TINY_VARIANCE];
  return (c * dx * dx - 2 * xy * dx * dy + a * dy * dy) / (a * c - xy * xy);
}

function alignToAxis(points: readonly Point[]): Point[] {
  const [[x0, y0], [x1, y1]] = points;
  const angle = Math.atan2(y1 - y0, x1 - x0);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(([x, y], i) => [
    cos * (x - x0) + sin * (y - y0),
    i < 2 ? 0 : cos * (y - y0) - sin * (x - x0),
  ]);
}

/** The diagonal blocks of the inverse of the information on the coordinates that are not pinned. */
function covariancesOf(points: readonly Point[], pairs: readonly NoisyPair[]): Covariance[] {
  const { information } = normalEquations(points, pairs);
  const identity = Matrix.eye(information.length);
  for (const pinned of PINNED) {
    information[pinned].fill(0);
    information.forEach((row, i) => (row[pinned] = Number(i === pinned)));
    identity.set(pinned, pinned, 0);
  }
  const inverse = factorise(information).solve(identity);
  return points.map((_, i) => [
    inverse.get(2 * i, 2 * i),
    inverse.get(2 * i, 2 * i + 1),
    inverse.get(2 * i + 1, 2 * i + 1),
  ]);
}
