import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import { earliestStrongPath } from '../sensing/link';
import type { Link } from '../sensing/link';

/** In metres: a seed stands for a patch of about this radius, over which ranges are nearly linear. */
const PATCH = 0.22;
/** In metres: how far a radio's offset can put the agent outside the first path's circle. */
const SLACK = 0.5;
/** Pairs of circles are taken from at most this many anchors, the nearest. */
const MOST_ANCHORS = 4;
/** The fractional parts of multiples of these fill a line and a square evenly, however many are taken. */
const GOLDEN = 0.6180339887;
const PLASTIC = [0.7548776662, 0.569840291];

/** A place to look for the agent. */
export interface Seed {
  readonly position: Point;
  /** Of each coordinate. */
  readonly variance: number;
}

interface Circle {
  readonly centre: Point;
  readonly radius: number;
  readonly variance: number;
  /** Whether the agent is surely not outside it. */
  readonly isBound: boolean;
}

function circlesOf(link: Link): Circle[] {
  const { radio, paths } = link;
  const first = earliestStrongPath(link);
  if (!radio.place || !first) return [];
  // Without amplitudes, the shortest range may be a false one.
  const isSure = !Number.isNaN(first.level);
  return (isSure || link.labelled ? [first] : paths.slice(0, 2)).map(({ range, variance }) => {
    const length = (range - radio.offset.value) / (1 + radio.scale.value);
    const radius = Math.sqrt(Math.max(0.01, length * length - radio.heightSquared));
    return { centre: radio.position, radius, variance: PATCH ** 2 + variance, isBound: isSure };
  });
}

/** Where two circles meet or, if they do not, where they come nearest. */
function meetings(a: Circle, b: Circle): Point[] {
  const gap = distance(a.centre, b.centre);
  if (gap < PATCH) return [];
  const along = Math.max(
    -a.radius,
    Math.min(a.radius, (a.radius ** 2 - b.radius ** 2 + gap * gap) / (2 * gap)),
  );
  const across = Math.sqrt(a.radius ** 2 - along ** 2);
  const ux = (b.centre[0] - a.centre[0]) / gap;
  const uy = (b.centre[1] - a.centre[1]) / gap;
  return [across, -across].map((side) => [
    a.centre[0] + along * ux - side * uy,
    a.centre[1] + along * uy + side * ux,
  ]);
}

/** Proposes places where the agent may be. Each call proposes others, so a long search covers everything. */
export class Seeder {
  private drawn = 0;

  /** Where first paths meet, and up to `extra` more places on their circles and, for a blocked direct path, inside. */
  propose(links: readonly Link[], extra: number): Seed[] {
    const circles = links
      .flatMap(circlesOf)
      .sort((a, b) => a.radius - b.radius)
      .slice(0, MOST_ANCHORS);
    const seeds: Seed[] = [];
    const add = (position: Point, variance: number): void => {
      const isPossible = circles.every(
        ({ centre, radius, isBound }) => !isBound || distance(position, centre) < radius + SLACK,
      );
      if (isPossible && seeds.every((seed) => distance(seed.position, position) > PATCH))
        seeds.push({ position, variance });
    };
    circles.forEach((a, i) => {
      for (const b of circles.slice(i + 1))
        for (const point of meetings(a, b)) add(point, a.variance);
    });
    if (circles.length === 0) return seeds;

    const wanted = seeds.length + extra;
    for (let tries = 0; tries < 3 * extra && seeds.length < wanted; tries++) {
      const n = this.drawn++;
      const isInside = n % 3 === 2 && !links[0].labelled;
      const { centre, radius, variance } =
        circles[isInside ? 0 : Math.floor(n / 3) % circles.length];
      const angle = 2 * Math.PI * n * (isInside ? PLASTIC[0] : GOLDEN);
      const reach = radius * (isInside ? Math.sqrt((n * PLASTIC[1]) % 1) : 1);
      add([centre[0] + reach * Math.cos(angle), centre[1] + reach * Math.sin(angle)], variance);
    }
    return seeds;
  }
}
