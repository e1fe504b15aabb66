import { pathLength, predictRange } from '@mint-uwb/estimation';
import type { RangeModel } from '@mint-uwb/estimation';
import { distance } from '@mint-uwb/geometry';
import type { Covariance, Point } from '@mint-uwb/geometry';
import type { Link } from '../models/link';
import { positionOf } from '../site/site-anchor';
import { DISCOVERY, SEGMENTS } from '../tuning';
import { follow } from './segment';
import type { Hit, SegmentPoint } from './segment';

/**
 * What may have caused a series of peaks. An `image` is a VA. A `scatterer` is a piece of furniture,
 * which the signal reaches from the anchor first. An `echo` is another VA's path by way of the floor or
 * the ceiling.
 */
export type Cause = { readonly link: Link; readonly position: Point } & (
  | { readonly kind: 'image' | 'scatterer' }
  | { readonly kind: 'echo'; readonly heightSquared: number }
);

export type Explanation = Cause & {
  /** The log-likelihood ratio against clutter. */
  readonly score: number;
  readonly hits: readonly Hit[];
  /** Of the position, given the segment. */
  readonly covariance: Covariance;
};

export function modelOf(cause: Cause): RangeModel {
  const { link, position } = cause;
  const model = link.model({ x: position[0], y: position[1] });
  if (cause.kind === 'echo') return { ...model, heightSquared: cause.heightSquared };
  if (cause.kind === 'image') return model;
  return {
    ...model,
    heightSquared: 0,
    offset: model.offset + distance(position, positionOf(link.anchor)),
  };
}

/** The variance that a position's covariance gives the range from a point. */
function spreadOf([x, y]: Point, [xx, xy, yy]: Covariance): (point: SegmentPoint) => number {
  return (point) => {
    const dx = x - point.x;
    const dy = y - point.y;
    return (xx * dx * dx + 2 * xy * dx * dy + yy * dy * dy) / (dx * dx + dy * dy || 1);
  };
}

/** A Gauss-Newton step on the position, with the hits held. */
function fitPosition(cause: Cause, hits: readonly Hit[]): Cause & { covariance: Covariance } {
  const model = modelOf(cause);
  const { x, y } = model;
  const [anchorX, anchorY] =
    cause.kind === 'scatterer' ? positionOf(cause.link.anchor) : cause.position;
  const detour = Math.hypot(x - anchorX, y - anchorY) || 1;
  let [xx, xy, yy, bx, by] = [DISCOVERY.foundSigma ** -2, 0, DISCOVERY.foundSigma ** -2, 0, 0];
  for (const { point, peak, probability } of hits) {
    const range = predictRange(model, point.x, point.y);
    const length = pathLength(model, range);
    const hx = (x - point.x) / length + (x - anchorX) / detour;
    const hy = (y - point.y) / length + (y - anchorY) / detour;
    const weight = (probability * point.frame.looks) / (peak.variance + point.variance);
    xx += weight * hx * hx;
    xy += weight * hx * hy;
    yy += weight * hy * hy;
    bx += weight * hx * (peak.range - range);
    by += weight * hy * (peak.range - range);
  }
  const determinant = xx * yy - xy * xy;
  const [a, b, c] = [yy / determinant, -xy / determinant, xx / determinant];
  return { ...cause, position: [x + a * bx + b * by, y + b * bx + c * by], covariance: [a, b, c] };
}

/** Moves an image or a scatterer to where it explains a segment best, starting from some hits. */
export function refine(
  start: Cause,
  hits: readonly Hit[],
  segment: readonly SegmentPoint[],
  round = 1,
): Explanation {
  const cause = fitPosition(fitPosition(start, hits), hits);
  const isLast = round === SEGMENTS.rounds;
  // While it grows, it reaches for peaks as far as its own uncertainty allows. It is judged without that.
  const result = follow(
    segment,
    modelOf(cause),
    isLast ? undefined : spreadOf(cause.position, cause.covariance),
  );
  return isLast || result.hits.length < 3
    ? { ...cause, ...result }
    : refine(cause, result.hits, segment, round + 1);
}

/** The echo of a VA that fits some hits best, if there is a height for which it fits at all. */
export function echoOf(
  position: Point,
  { link, hits }: Explanation,
  segment: readonly SegmentPoint[],
): Explanation | undefined {
  const level = modelOf({ kind: 'echo', link, position, heightSquared: 0 });
  const squaredHeight = ({ point, peak }: Hit): number =>
    pathLength(level, peak.range) ** 2 - (point.x - level.x) ** 2 - (point.y - level.y) ** 2;
  const [lowest, highest] = SEGMENTS.echoHeights;
  const isPlausible = (square: number): boolean => square > lowest ** 2 && square < highest ** 2;
  if (hits.length === 0 || !isPlausible(squaredHeight(hits[hits.length >> 1]))) return undefined;
  const heightSquared = hits.map(squaredHeight).sort((a, b) => a - b)[hits.length >> 1];
  const model = { ...level, heightSquared };
  const near = hits.filter(
    ({ point, peak }) =>
      (peak.range - predictRange(model, point.x, point.y)) ** 2 < 4 * point.widest,
  );
  if (!isPlausible(heightSquared) || 2 * near.length < hits.length) return undefined;
  return {
    kind: 'echo',
    link,
    position,
    heightSquared,
    ...follow(segment, model),
    covariance: [0, 0, 0],
  };
}
