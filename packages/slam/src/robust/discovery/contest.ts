import { distance, mirror } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import type { Radio } from '../map/radio';
import { echoOf, refine, weigh } from './explanation';
import type { Cause, Explanation } from './explanation';
import { Look } from './trail';
import type { Match, TrailPoint } from './trail';

const BEARINGS = 96;
/** A scan looks at this many points of the trail at most. */
const SCANNED_POINTS = 30;
/** In nepers: a bearing that scores less in the scan is not followed up. */
const PROMISING = 4;
/** A bearing is given up as soon as its odds fall under this. */
const HOPELESS = 0.03;
/** The bearings that are followed up. */
const CONTENDERS = 3;

/** The best VA for some paths, and the best other account of them. */
export interface Contest {
  readonly image: Explanation;
  readonly rival?: Explanation;
}

const imageAt = (position: Point, { heightSquared }: Radio): Cause => ({
  kind: 'image',
  position,
  heightSquared,
});

/** The line that the matched positions lie along, and how far they spread across it, in metres. */
export function axisOf(matches: readonly Match[]): {
  from: Point;
  to: Point;
  along: number;
  across: number;
} {
  let [x, y, xx, xy, yy] = [0, 0, 0, 0, 0];
  for (const { point } of matches) {
    x += point.x / matches.length;
    y += point.y / matches.length;
  }
  for (const { point } of matches) {
    xx += (point.x - x) ** 2 / matches.length;
    xy += ((point.x - x) * (point.y - y)) / matches.length;
    yy += (point.y - y) ** 2 / matches.length;
  }
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const half = Math.hypot((xx - yy) / 2, xy);
  const spread = (sign: number): number => Math.sqrt(Math.max(0, (xx + yy) / 2 + sign * half));
  return {
    from: [x, y],
    to: [x + Math.cos(angle), y + Math.sin(angle)],
    along: spread(1),
    across: spread(-1),
  };
}

/** Tries every bearing for a source at a range from the end of a stretch, and refines the best few. */
export function scanBearings(
  range: number,
  rangeVariance: number,
  stretch: readonly TrailPoint[],
  trail: readonly TrailPoint[],
  radio: Radio,
): Explanation[] {
  const end = stretch[stretch.length - 1];
  const radius = Math.sqrt(
    Math.max(
      0.01,
      ((range - radio.offset.value) / (1 + radio.scale.value)) ** 2 - radio.heightSquared,
    ),
  );
  const pitch = (2 * Math.PI) / BEARINGS;
  const spread = ({ x, y }: TrailPoint): number =>
    rangeVariance + (((x - end.x) ** 2 + (y - end.y) ** 2) * pitch * pitch) / 12;
  const placeAt = (k: number): Point => [
    end.x + radius * Math.cos(k * pitch),
    end.y + radius * Math.sin(k * pitch),
  ];
  const every = Math.ceil(stretch.length / SCANNED_POINTS);
  const points = stretch.filter((_, i) => (stretch.length - 1 - i) % every === 0);

  const look = new Look();
  const scores = Array.from({ length: BEARINGS }, (_, k) => {
    const [x, y] = placeAt(k);
    let faint = 1;
    let clear = 1;
    for (const point of points) {
      const length = Math.sqrt((point.x - x) ** 2 + (point.y - y) ** 2 + radio.heightSquared);
      look.at(point, (1 + radio.scale.value) * length + radio.offset.value, spread(point));
      faint *= look.faint;
      clear *= look.clear;
      if (faint + clear < HOPELESS) break;
    }
    return Math.log(faint + clear);
  });
  const best = Math.max(...scores);
  return [...scores.keys()]
    .filter(
      (k) =>
        scores[k] > Math.max(PROMISING, best / 2) &&
        scores[k] >= scores[(k + 1) % BEARINGS] &&
        scores[k] > scores[(k + BEARINGS - 1) % BEARINGS],
    )
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, CONTENDERS)
    .map((k) => {
      const cause = imageAt(placeAt(k), radio);
      return refine(cause, weigh(cause, stretch, radio, spread).matches, trail, radio);
    });
}

/** Whether two positions are different answers, rather than one that is known vaguely. */
function isDistinct(
  { position, covariance: [xx, , yy] }: Explanation,
  other: Explanation,
): boolean {
  return distance(position, other.position) > 0.3 + 3 * Math.sqrt(xx + yy);
}

/** The best of some images against the others and against its own mirror image in the walk. */
export function contestImages(
  images: readonly Explanation[],
  trail: readonly TrailPoint[],
  radio: Radio,
): Contest | undefined {
  const all = [...images].sort((a, b) => b.score - a.score);
  if (all.length === 0 || all[0].matches.length < 3) return undefined;
  const { position, matches } = all[0];
  const twin = mirror(position, axisOf(matches));
  if (
    all.every(
      (other) =>
        other === all[0] || distance(other.position, twin) > 0.1 * distance(twin, position),
    )
  ) {
    all.push(refine(imageAt(twin, radio), matches, trail, radio));
  }
  const [image, ...rest] = all.sort((a, b) => b.score - a.score);
  return { image, rival: rest.find((other) => isDistinct(image, other)) };
}

/** The best echo of one of `parents` that would make the same paths as an image. */
export function bestEcho(
  image: Explanation,
  parents: readonly Point[],
  trail: readonly TrailPoint[],
  radio: Radio,
): Explanation | undefined {
  return parents
    .flatMap((parent) => echoOf(parent, image.matches, trail, radio) ?? [])
    .sort((a, b) => b.score - a.score)[0];
}

/** The piece of furniture that would make the same paths as an image: it stands where the wall would. */
export function bestScatterer(
  { position, matches }: Explanation,
  trail: readonly TrailPoint[],
  radio: Radio,
): Explanation {
  const { x, y } = matches[matches.length >> 1].point;
  const [anchorX, anchorY] = radio.position;
  const length = Math.hypot(position[0] - x, position[1] - y);
  const ux = (position[0] - x) / length;
  const uy = (position[1] - y) / length;
  const reach =
    (length * length - (anchorX - x) ** 2 - (anchorY - y) ** 2) /
    (2 * (length - ux * (anchorX - x) - uy * (anchorY - y)));
  return refine(
    { kind: 'scatterer', position: [x + reach * ux, y + reach * uy], heightSquared: 0 },
    matches,
    trail,
    radio,
  );
}
