import { distance, type Point } from '@mint-uwb/geometry';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { adjust, adjustRobustly, classify, residualOf, type Shape } from './adjustment';
import type { NoisyPair } from './pairs';
import { foldedStarts, scaledStart, trilateratedStart } from './starts';

/** In units of χ²: a shape within this of the best is at least 3 % as likely, and not ruled out. */
const RIVAL_COST = 7;
/** In units of χ²: shapes within this of each other fit equally well. */
const TIED_COST = 0.05;
/** In units of χ²: a fold that costs more before its fit does not become a rival after it. */
const HOPELESS_FOLD_COST = 40;
/** Random starts are cheap, and only the best of each so many is fitted. */
const STARTS_PER_FIT = 4;
const MOST_ROUNDS = 12;

/** The fits of each kind in a round. One takes cubic time, so a large network gets few. */
function fitsFor(count: number): number {
  return Math.max(3, Math.min(24, Math.round((100 / count) ** 2)));
}

/**
 * The shapes that the ranges allow, the best first. Of equally good ones that is the most spread
 * out, since a pair is most often missing because its anchors are far apart.
 */
export function searchShapes(count: number, pairs: readonly NoisyPair[]): Shape[] {
  const generator = xoroshiro128plus(1);
  const uniform = (): number => uniformFloat64(generator);
  const fits = fitsFor(count);
  const shapes = [adjustRobustly(scaledStart(count, pairs), pairs)];
  for (let n = 0; n < Math.min(fits, count); n++) {
    const starts = Array.from({ length: STARTS_PER_FIT }, () =>
      classify(trilateratedStart(count, pairs, uniform), pairs),
    );
    shapes.push(adjustRobustly(starts.sort(byCost)[0].points, pairs));
  }
  let best = preferred(shapes);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    shapes.push(...variations(best, pairs, fits));
    const before = best;
    best = preferred([before, ...shapes]);
    if (best === before) break;
  }
  const rivals = shapes.filter((shape) => shape !== best && shape.cost < best.cost + RIVAL_COST);
  return [best, ...rivals.sort(byCost)];
}

/** The shape with a part folded over, or with the blame on another range (data snooping). */
function* variations(shape: Shape, pairs: readonly NoisyPair[], fits: number): Generator<Shape> {
  const { points, outliers, cost } = shape;
  const inliers = pairs.filter((pair) => !outliers.has(pair));
  // A fold that leaves no ridge between itself and the shape would only slide back.
  const isSlight = (start: readonly Point[]): boolean => {
    const halfway = start.map(([x, y], i): Point => [
      (x + points[i][0]) / 2,
      (y + points[i][1]) / 2,
    ]);
    return classify(halfway, pairs).cost <= classify(start, pairs).cost;
  };
  for (const start of foldedStarts(points, inliers)) {
    const folded = classify(start, pairs);
    const isPromising = folded.cost < cost + HOPELESS_FOLD_COST;
    if (isPromising && !isSlight(start)) yield adjust(start, pairs, outliers);
    if (folded.outliers.size < outliers.size) yield adjust(start, pairs, folded.outliers);
  }
  const touched = new Set([...outliers].flatMap(({ a, b }) => [a, b]));
  const suspicion = (pair: NoisyPair): number =>
    Math.abs(residualOf(points, pair)) + Number(touched.has(pair.a)) + Number(touched.has(pair.b));
  for (const suspect of inliers.sort((a, b) => suspicion(b) - suspicion(a)).slice(0, fits)) {
    yield adjust(points, pairs, new Set([...outliers, suspect]));
    if (outliers.size === 0) continue;
    const isApart = ({ a, b }: NoisyPair): boolean =>
      [a, b].every((end) => end !== suspect.a && end !== suspect.b);
    const apart = outliers.size > 1 ? [...outliers].filter(isApart) : [];
    yield adjust(points, pairs, new Set([...apart, suspect]));
  }
}

function byCost(a: Shape, b: Shape): number {
  return a.cost - b.cost;
}

function preferred(shapes: readonly Shape[]): Shape {
  const least = Math.min(...shapes.map(({ cost }) => cost));
  const spread = ({ points }: Shape): number =>
    points.reduce((sum, a) => points.reduce((inner, b) => inner + distance(a, b) ** 2, sum), 0);
  // The margin keeps the earlier of two fits of one shape.
  return shapes
    .filter(({ cost }) => cost < least + TIED_COST)
    .reduce((best, shape) => (spread(shape) > 1.001 * spread(best) ? shape : best));
}
