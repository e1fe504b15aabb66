import { distance } from '@mint-uwb/geometry';
import type { Covariance, Point } from '@mint-uwb/geometry';
import type { Radio } from '../map/radio';
import { follow } from './trail';
import type { Match, TrailPoint } from './trail';

/** In metres. It keeps a fit finite when the walk says nothing of a direction. */
const LOOSE_SIGMA = 3;
/** Rounds of matching and fitting. */
const ROUNDS = 3;

/**
 * What may have caused a series of ranges. An `image` is a VA. A `scatterer` is a piece of furniture,
 * which the signal reaches from the anchor first. An `echo` is another source's path by way of the
 * floor or the ceiling.
 */
export interface Cause {
  readonly kind: 'image' | 'scatterer' | 'echo';
  readonly position: Point;
  readonly heightSquared: number;
}

export interface Explanation extends Cause {
  /** The log-likelihood ratio against clutter. */
  readonly score: number;
  readonly matches: readonly Match[];
  /** Of the position, given the trail. */
  readonly covariance: Covariance;
}

function rangeOf(
  { kind, position, heightSquared }: Cause,
  radio: Radio,
): (point: TrailPoint) => number {
  const [x, y] = position;
  const scale = 1 + radio.scale.value;
  const offset =
    radio.offset.value + (kind === 'scatterer' ? distance(position, radio.position) : 0);
  return (point) =>
    scale * Math.sqrt((point.x - x) ** 2 + (point.y - y) ** 2 + heightSquared) + offset;
}

/** The variance that a position's covariance gives the range from a point. */
function spreadOf([x, y]: Point, [xx, xy, yy]: Covariance): (point: TrailPoint) => number {
  return (point) => {
    const dx = x - point.x;
    const dy = y - point.y;
    return (xx * dx * dx + 2 * xy * dx * dy + yy * dy * dy) / (dx * dx + dy * dy || 1);
  };
}

/** Two Gauss-Newton steps on the position, with the matches held. */
function fitPosition(
  cause: Cause,
  matches: readonly Match[],
  radio: Radio,
): { position: Point; covariance: Covariance } {
  let { position } = cause;
  let covariance: Covariance = [0, 0, 0];
  for (let step = 0; step < 2; step++) {
    const rangeAt = rangeOf({ ...cause, position }, radio);
    const [x, y] = position;
    const [anchorX, anchorY] = cause.kind === 'scatterer' ? radio.position : position;
    const detour = Math.hypot(x - anchorX, y - anchorY) || 1;
    let [xx, xy, yy, bx, by] = [LOOSE_SIGMA ** -2, 0, LOOSE_SIGMA ** -2, 0, 0];
    for (const { point, path, probability } of matches) {
      const length = Math.sqrt((x - point.x) ** 2 + (y - point.y) ** 2 + cause.heightSquared) || 1;
      const hx = (x - point.x) / length + (x - anchorX) / detour;
      const hy = (y - point.y) / length + (y - anchorY) / detour;
      const weight = (probability * point.frame.novelty) / (path.variance + point.variance);
      const residual = path.range - rangeAt(point);
      xx += weight * hx * hx;
      xy += weight * hx * hy;
      yy += weight * hy * hy;
      bx += weight * hx * residual;
      by += weight * hy * residual;
    }
    const determinant = xx * yy - xy * xy;
    covariance = [yy / determinant, -xy / determinant, xx / determinant];
    position = [
      x + covariance[0] * bx + covariance[1] * by,
      y + covariance[1] * bx + covariance[2] * by,
    ];
  }
  return { position, covariance };
}

/** Moves an image or a scatterer to where it explains the trail best, starting from some matches. */
export function refine(
  start: Cause,
  first: readonly Match[],
  trail: readonly TrailPoint[],
  radio: Radio,
): Explanation {
  let cause = start;
  let matches = first;
  for (let round = 1; ; round++) {
    const { position, covariance } = fitPosition(cause, matches, radio);
    cause = { ...cause, position };
    // While it grows, it reaches for paths as far as its own uncertainty allows. It is judged without that.
    const result = follow(
      trail,
      rangeOf(cause, radio),
      round < ROUNDS ? spreadOf(position, covariance) : undefined,
    );
    if (round === ROUNDS || result.matches.length < 3) return { ...cause, ...result, covariance };
    matches = result.matches;
  }
}

/** Matches a cause as it stands, allowing each range some more variance. */
export function weigh(
  cause: Cause,
  trail: readonly TrailPoint[],
  radio: Radio,
  spread?: (point: TrailPoint) => number,
): Explanation {
  return { ...cause, ...follow(trail, rangeOf(cause, radio), spread), covariance: [0, 0, 0] };
}

/** In metres: twice the way from an antenna to a floor or a ceiling. */
const ECHO_HEIGHTS = [0.6, 8];

/** The echo of a source that fits some matches best, if there is a height for which it fits at all. */
export function echoOf(
  position: Point,
  matches: readonly Match[],
  trail: readonly TrailPoint[],
  radio: Radio,
): Explanation | undefined {
  const squaredHeight = ({ point, path }: Match): number =>
    (path.range - radio.offset.value) ** 2 -
    (point.x - position[0]) ** 2 -
    (point.y - position[1]) ** 2;
  const isPlausible = (square: number): boolean =>
    square > ECHO_HEIGHTS[0] ** 2 && square < ECHO_HEIGHTS[1] ** 2;
  if (matches.length === 0 || !isPlausible(squaredHeight(matches[matches.length >> 1])))
    return undefined;
  const heightSquared = matches.map(squaredHeight).sort((a, b) => a - b)[matches.length >> 1];
  if (!isPlausible(heightSquared)) return undefined;
  const cause: Cause = { kind: 'echo', position, heightSquared };
  const rangeAt = rangeOf(cause, radio);
  const near = matches.filter(
    ({ point, path }) => (path.range - rangeAt(point)) ** 2 < 4 * point.widest,
  );
  return 2 * near.length < matches.length ? undefined : weigh(cause, trail, radio);
}
