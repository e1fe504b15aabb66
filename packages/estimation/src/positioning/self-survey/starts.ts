import { distance, mirror, type Point } from '@mint-uwb/geometry';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { costOf } from './adjustment';
import { incidence, type NoisyPair } from './pairs';

/** An anchor is placed from each two of at most so many neighbours. */
const MOST_NEIGHBOURS = 5;
/** In units of χ²: places that fit within about this are equally likely to be taken. */
const CHOICE_TEMPERATURE = 8;

/** Classical multidimensional scaling, with the shortest way round for a missing pair (MDS-MAP). */
export function scaledStart(count: number, pairs: readonly NoisyPair[]): Point[] {
  const ways = Array.from({ length: count }, (_, i) =>
    new Float64Array(count).fill(Infinity).fill(0, i, i + 1),
  );
  for (const { a, b, range } of pairs) ways[a][b] = ways[b][a] = range;
  for (const [k, via] of ways.entries()) {
    for (const row of ways) {
      for (let j = 0; j < count; j++) row[j] = Math.min(row[j], row[k] + via[j]);
    }
  }
  // B = -½ H D² H, where H takes off the mean
  const gram = new Matrix(ways).pow(2).center('row').center('column').mul(-0.5);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, {
    assumeSymmetric: true,
  });
  const coordinate = (i: number, axis: number): number =>
    eigenvectorMatrix.get(i, axis) * Math.sqrt(Math.max(0, realEigenvalues[axis]));
  return ways.map((_, i) => [coordinate(i, count - 1), coordinate(i, count - 2)]);
}

/** Trilaterates one anchor after another. Chance picks the order, and the side where two fit. */
export function trilateratedStart(
  count: number,
  pairs: readonly NoisyPair[],
  uniform: () => number,
): Point[] {
  const neighbours = incidence(count, pairs);
  const points = new Array<Point>(count);
  /** Placed neighbours, and a fraction that breaks ties. */
  const support = neighbours.map(() => uniform());
  for (let placed = 0; placed < count; placed++) {
    const anchor = support.indexOf(Math.max(...support));
    const circles = neighbours[anchor]
      .filter(({ other }) => points[other])
      .map(({ other, edge }) => ({ ...edge, centre: points[other], order: uniform() }))
      .sort((first, second) => first.order - second.order);
    const places = circles
      .slice(0, MOST_NEIGHBOURS)
      .flatMap((first, i, few) => few.slice(0, i).flatMap((second) => crossings(first, second)));
    const misfit = (place: Point): number =>
      circles.reduce(
        (sum, { centre, range, sigma }) => sum + costOf((range - distance(centre, place)) / sigma),
        0,
      );
    const scores = places.map((place) => misfit(place) + CHOICE_TEMPERATURE * uniform());
    points[anchor] = places[scores.indexOf(Math.min(...scores))] ?? onCircle(circles[0], uniform());
    support[anchor] = -Infinity;
    for (const { other } of neighbours[anchor]) support[other]++;
  }
  return points;
}

/**
 * The shape with one part folded over: a part that hangs on two anchors alone, or one anchor over
 * the line of its neighbours. These are the flip ambiguities, exact and near.
 */
export function* foldedStarts(
  points: readonly Point[],
  pairs: readonly NoisyPair[],
): Generator<Point[]> {
  const neighbours = incidence(points.length, pairs).map((list) => list.map(({ other }) => other));
  const fold = (part: ReadonlySet<number>, from: Point, to: Point): Point[] =>
    points.map((point, i) =>
      part.has(i) && distance(from, to) > 0 ? mirror(point, { from, to }) : point,
    );
  for (const [a, own] of neighbours.entries()) {
    const farthest = (origin: Point): Point =>
      own
        .map((i) => points[i])
        .reduce(
          (best, point) => (distance(origin, point) > distance(origin, best) ? point : best),
          origin,
        );
    const end = farthest(points[a]);
    if (own.length > 1) yield fold(new Set([a]), end, farthest(end));
    for (const { hinge, part } of hangingParts(neighbours, a)) {
      if (hinge < a) yield fold(new Set(part), points[a], points[hinge]);
    }
  }
}

/** Without one anchor, the parts that hang on a single other: Hopcroft and Tarjan's cut vertices. */
function hangingParts(
  neighbours: readonly number[][],
  absent: number,
): { hinge: number; part: number[] }[] {
  const parts: { hinge: number; part: number[] }[] = [];
  const visited: number[] = [];
  const ranks = new Map<number, number>();
  /** Gives the earliest rank that the anchor's subtree has an edge to. */
  const visit = (anchor: number): number => {
    const rank = visited.push(anchor) - 1;
    ranks.set(anchor, rank);
    let earliest = rank;
    for (const other of neighbours[anchor]) {
      if (other === absent) continue;
      const first = visited.length;
      const reach = ranks.get(other) ?? visit(other);
      const size = visited.length - first;
      if (reach >= rank && size > 0 && size < neighbours.length - 2) {
        parts.push({ hinge: anchor, part: visited.slice(first) });
      }
      earliest = Math.min(earliest, reach);
    }
    return earliest;
  };
  visit(absent === 0 ? 1 : 0);
  return parts;
}

interface Circle {
  readonly centre: Point;
  readonly range: number;
}

/** Circles that miss each other give the point between them twice. */
function crossings(first: Circle, second: Circle): Point[] {
  const gap = distance(first.centre, second.centre);
  if (gap === 0) return [];
  const [x, y] = first.centre;
  const [ux, uy] = [(second.centre[0] - x) / gap, (second.centre[1] - y) / gap];
  const along = (first.range ** 2 - second.range ** 2 + gap ** 2) / (2 * gap);
  const across = Math.sqrt(Math.max(0, first.range ** 2 - along ** 2));
  return [across, -across].map((h) => [x + along * ux - h * uy, y + along * uy + h * ux]);
}

function onCircle(circle: Circle | undefined, turns: number): Point {
  if (!circle) return [0, 0];
  const { centre, range } = circle;
  const angle = 2 * Math.PI * turns;
  return [centre[0] + range * Math.cos(angle), centre[1] + range * Math.sin(angle)];
}
