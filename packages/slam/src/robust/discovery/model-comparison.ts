import { predictRange } from '@mint-uwb/estimation';
import { distance, mirror } from '@mint-uwb/geometry';
import type { Point, Wall } from '@mint-uwb/geometry';
import { radiusOf } from '../models/births';
import type { Link } from '../models/link';
import { positionOf } from '../site/site-anchor';
import { COMPARISON, HYPOTHESES } from '../tuning';
import { modelOf, refine } from './explanation';
import type { Cause, Explanation } from './explanation';
import { follow, Look } from './segment';
import type { Hit, SegmentPoint } from './segment';

/** The best VA for some peaks, and the best other place for it. */
export interface Comparison {
  readonly image: Explanation;
  readonly runnerUp?: Explanation;
}

export const pointsOf = (hits: readonly Hit[]): Point[] =>
  hits.map(({ point }) => [point.x, point.y]);

/** The line that some points lie along, a metre of it from their mean, and their sigmas along and across it. */
export function axisOf(points: readonly Point[]): Wall & { along: number; across: number } {
  const mean = (of: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [x, y] = [mean((p) => p[0]), mean((p) => p[1])];
  const [xx, xy, yy] = [
    mean((p) => (p[0] - x) ** 2),
    mean((p) => (p[0] - x) * (p[1] - y)),
    mean((p) => (p[1] - y) ** 2),
  ];
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const spread = (sign: number): number =>
    Math.sqrt(Math.max(0, (xx + yy) / 2 + sign * Math.hypot((xx - yy) / 2, xy)));
  return {
    from: [x, y],
    to: [x + Math.cos(angle), y + Math.sin(angle)],
    along: spread(1),
    across: spread(-1),
  };
}

/** Tries every bearing for a VA at a range from the end of a recent stretch, and refines the best few. */
export function scanBearings(
  link: Link,
  { range, variance }: { range: number; variance: number },
  stretch: readonly SegmentPoint[],
  segment: readonly SegmentPoint[],
): Explanation[] {
  const { bearings } = COMPARISON;
  const end = stretch[stretch.length - 1];
  const radius = radiusOf(link.model(end), range);
  const pitch = (2 * Math.PI) / bearings;
  const spread = ({ x, y }: SegmentPoint): number =>
    variance + (((x - end.x) ** 2 + (y - end.y) ** 2) * pitch * pitch) / 12;
  const causeAt = (k: number): Cause => ({
    kind: 'image',
    link,
    position: [end.x + radius * Math.cos(k * pitch), end.y + radius * Math.sin(k * pitch)],
  });
  const every = Math.ceil(stretch.length / COMPARISON.scannedPoints);
  const points = stretch.filter((_, i) => (stretch.length - 1 - i) % every === 0);

  const look = new Look();
  const scores = Array.from({ length: bearings }, (_, k) => {
    const model = modelOf(causeAt(k));
    let faint = 1;
    let clear = 1;
    for (const point of points) {
      look.at(point, predictRange(model, point.x, point.y), spread(point));
      faint *= look.faint;
      clear *= look.clear;
      if (faint + clear < COMPARISON.hopeless) break;
    }
    return Math.log(faint + clear);
  });
  const least = Math.max(COMPARISON.promising, Math.max(...scores) / 2);
  return [...scores.keys()]
    .filter(
      (k) =>
        scores[k] > least &&
        scores[k] >= scores[(k + 1) % bearings] &&
        scores[k] > scores.at(k - 1)!,
    )
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, COMPARISON.contenders)
    .map((k) => refine(causeAt(k), follow(stretch, modelOf(causeAt(k)), spread).hits, segment));
}

/** The best of some images against the others and against its own mirror image in the walk. */
export function compareImages(
  images: readonly Explanation[],
  segment: readonly SegmentPoint[],
): Comparison | undefined {
  const all = [...images].sort((a, b) => b.score - a.score);
  if (all.length === 0 || all[0].hits.length < 3) return undefined;
  const { link, position, hits } = all[0];
  const twin = mirror(position, axisOf(pointsOf(hits)));
  if (
    all
      .slice(1)
      .every(
        (other) => distance(other.position, twin) > COMPARISON.sameTwin * distance(twin, position),
      )
  )
    all.push(refine({ kind: 'image', link, position: twin }, hits, segment));
  const [image, ...rest] = all.sort((a, b) => b.score - a.score);
  const reach =
    HYPOTHESES.distinct +
    Math.sqrt(HYPOTHESES.distinctSigmas * (image.covariance[0] + image.covariance[2]));
  return {
    image,
    runnerUp: rest.find((other) => distance(image.position, other.position) > reach),
  };
}

/** The piece of furniture that would make the same peaks as an image: it stands where the wall would. */
export function bestScatterer(
  { link, position, hits }: Explanation,
  segment: readonly SegmentPoint[],
): Explanation {
  const { x, y } = hits[hits.length >> 1].point;
  const [anchorX, anchorY] = positionOf(link.anchor);
  const length = Math.hypot(position[0] - x, position[1] - y);
  const [ux, uy] = [(position[0] - x) / length, (position[1] - y) / length];
  const reach =
    (length * length - (anchorX - x) ** 2 - (anchorY - y) ** 2) /
    (2 * (length - ux * (anchorX - x) - uy * (anchorY - y)));
  return refine(
    { kind: 'scatterer', link, position: [x + reach * ux, y + reach * uy] },
    hits,
    segment,
  );
}
