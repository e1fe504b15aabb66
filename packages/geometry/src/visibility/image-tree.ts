import type { Point, Wall } from '../floor-plan';
import { checkImageCount } from '../limits';
import { distance, mirror } from '../points';
import { groupCollinear } from '../walls/collinear';
import {
  type Beam,
  depthOf,
  endDepth,
  offsetOf,
  OPEN,
  pointAt,
  type Reflection,
  type Span,
} from './beam';
import { BeamCaster } from './cast';

/** The anchor as one sequence of lines mirrors it, with the rays that really follow that sequence. */
export interface Image {
  readonly position: Point;
  readonly order: number;
  /** An index into the images. */
  readonly parent?: number;
  readonly wall?: number;
  /** The anchor has four, which go all round it, and any other image has one. */
  readonly beams: readonly Beam[];
}

const COMPASS: readonly Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** Beam tracing: only a line that an image's rays reach mirrors that image. Lowest order first. */
export function traceImages(walls: readonly Wall[], anchor: Point, maxOrder: number): Image[] {
  const caster = new BeamCaster(walls);
  const mirrorOf = new Map<number, number>();
  for (const group of groupCollinear(walls)) {
    for (const piece of group) mirrorOf.set(piece, group[0]);
  }

  const beams = COMPASS.map((axis) => {
    return { source: anchor, axis, startDepth: 0, spans: [openSpan(-1, 1, undefined)] };
  });
  const images: Image[] = [{ position: anchor, order: 0, beams }];

  for (let parent = 0; parent < images.length; parent++) {
    const image = images[parent];
    for (const beam of image.beams) caster.cast(beam);
    if (image.order === maxOrder) continue;
    const order = image.order + 1;
    for (const [wall, beam] of reflect(image, walls, mirrorOf)) {
      images.push({ position: beam.source, order, parent, wall, beams: [beam] });
    }
    checkImageCount(images.length, order);
  }
  return images;
}

function openSpan(from: number, to: number, reflection: Reflection | undefined): Span {
  return { from, to, reflection, wall: OPEN, nearness: 0, nearnessRate: 0 };
}

/** The beam, not yet cast, that leaves each line which the image lights, by that line's longest piece. */
function reflect(
  image: Image,
  walls: readonly Wall[],
  mirrorOf: ReadonlyMap<number, number>,
): Map<number, Beam> {
  const reflected = new Map<number, Beam>();
  for (const incoming of image.beams) {
    for (const span of incoming.spans) {
      const line = mirrorOf.get(span.wall);
      if (line === undefined) continue;
      const beam = reflected.get(line) ?? beamThrough(walls[line], image.position);
      if (beam.startDepth === 0) continue;
      reflected.set(line, beam);

      const [a, b] = [span.from, span.to].map((slope) => {
        const [x, y] = pointAt(incoming, slope, endDepth(span, slope));
        return offsetOf(beam, x, y) / depthOf(beam, x, y);
      });
      const reflection = { wall: span.wall, beam, previous: span.reflection };
      beam.spans.push(openSpan(Math.min(a, b), Math.max(a, b), reflection));
    }
  }
  for (const beam of reflected.values()) beam.spans.sort((a, b) => a.from - b.from);
  return reflected;
}

function beamThrough(line: Wall, parent: Point): Beam {
  const source = mirror(parent, line);
  const gap = distance(source, parent);
  const axis: Point = [(parent[0] - source[0]) / gap, (parent[1] - source[1]) / gap];
  return { source, axis, startDepth: gap / 2, spans: [] };
}
