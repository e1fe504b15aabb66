import type { FloorPlan, Point } from '../floor-plan';
import { checkSource } from '../limits';
import { groupCoinciding } from '../runs';
import { DEFAULT_MAX_ORDER, type ReflectionOptions, type VirtualAnchor } from '../virtual-anchors';
import {
  type Beam,
  depthOf,
  offsetOf,
  pointAt,
  slopeTolerance,
  type Span,
  spanReaching,
} from './beam';
import { type Image, traceImages } from './image-tree';

/** The way that a signal takes between the agent and an anchor. */
export interface Ray {
  /** The agent, each reflection point, and the anchor. */
  readonly points: Point[];
  /** For each reflection point, the index in the plan's walls of the piece that it lies on. */
  readonly walls: number[];
}

/**
 * Where each image of one anchor can be seen. The regions are exact, and their edges belong to
 * them: a ray may graze the free end of a wall, and may reflect in the very corner of a room.
 */
export interface Visibility {
  /** The anchor, then the images that are visible somewhere, lowest order first. */
  readonly virtualAnchors: readonly VirtualAnchor[];
  /** The indices of the virtual anchors that a point sees, in rising order. */
  visibleAt(point: Point): number[];
  /** The ray from a point by way of a virtual anchor's walls, if the point sees it. */
  trace(index: number, point: Point): Ray | undefined;
}

/** Traces the anchor's beams through the plan once, so that each look-up takes microseconds. */
export function createVisibility(
  plan: FloorPlan,
  anchor: Point,
  { maxOrder = DEFAULT_MAX_ORDER }: ReflectionOptions = {},
): Visibility {
  checkSource(anchor, maxOrder);
  const { virtualAnchors, beamsOf } = mergeImages(traceImages(plan.walls, anchor, maxOrder));
  const beams = beamsOf.flat();
  const owners = Int32Array.from(beamsOf.flatMap((own, index) => own.map(() => index)));
  const wedges = Float64Array.from(beams.flatMap(outerEdges));
  const isAnchor = (point: Point): boolean => point[0] === anchor[0] && point[1] === anchor[1];

  return {
    virtualAnchors,
    visibleAt(point) {
      const x = point[0];
      const y = point[1];
      const visible: number[] = isAnchor(point) ? [0] : [];
      let latest = visible.length - 1;
      for (let i = 0, at = 0; i < beams.length; i++, at += 6) {
        // Most beams point elsewhere, which their two outer edges show without a division.
        const dx = x - wedges[at];
        const dy = y - wedges[at + 1];
        if (wedges[at + 2] * dy < wedges[at + 3] * dx) continue;
        if (wedges[at + 4] * dy > wedges[at + 5] * dx) continue;
        if (owners[i] !== latest && spanReaching(beams[i], x, y))
          visible.push((latest = owners[i]));
      }
      return visible;
    },
    trace(index, point) {
      if (index === 0 && isAnchor(point)) return { points: [point, anchor], walls: [] };
      for (const beam of beamsOf[index] ?? []) {
        const span = spanReaching(beam, point[0], point[1]);
        if (span) return followBack(span, point, anchor);
      }
      return undefined;
    },
  };
}

/** Images of one order in one place, as the two ways into a right-angled corner, are one VA. */
function mergeImages(images: readonly Image[]): {
  virtualAnchors: VirtualAnchor[];
  beamsOf: Beam[][];
} {
  const twinsOf = new Map<number, number[]>();
  for (const group of groupCoinciding(images.map(({ position }) => position))) {
    for (const index of group) twinsOf.set(index, group);
  }

  const virtualAnchors: VirtualAnchor[] = [];
  const beamsOf: Beam[][] = [];
  const mergedInto = new Map<number, VirtualAnchor>();
  images.forEach(({ position, order, parent, wall }, index) => {
    if (mergedInto.has(index)) return;
    const twins = (twinsOf.get(index) ?? []).filter((twin) => images[twin].order === order);
    const beams = twins
      .flatMap((twin) => images[twin].beams)
      .filter(({ spans }) => spans.length > 0);
    if (beams.length === 0 && parent !== undefined) return;
    const merged =
      parent === undefined
        ? { position, order }
        : { position, order, parent: mergedInto.get(parent), wall };
    for (const twin of twins) mergedInto.set(twin, merged);
    virtualAnchors.push(merged);
    beamsOf.push(beams);
  });
  return { virtualAnchors, beamsOf };
}

/** The source of a beam, and the directions of its first and last ray, widened to cover rounding. */
function outerEdges({ source, axis, spans }: Beam): number[] {
  const first = spans[0].from - 2 * slopeTolerance(spans[0].from);
  const last = spans[spans.length - 1].to + 2 * slopeTolerance(spans[spans.length - 1].to);
  const direction = (slope: number): Point => [
    axis[0] - slope * axis[1],
    axis[1] + slope * axis[0],
  ];
  return [...source, ...direction(first), ...direction(last)];
}

function followBack(span: Span, agent: Point, anchor: Point): Ray {
  const points = [agent];
  const walls: number[] = [];
  let point = agent;
  for (let reflection = span.reflection; reflection; reflection = reflection.previous) {
    const { beam } = reflection;
    const slope = offsetOf(beam, point[0], point[1]) / depthOf(beam, point[0], point[1]);
    point = pointAt(beam, slope, beam.startDepth);
    points.push(point);
    walls.push(reflection.wall);
  }
  points.push(anchor);
  return { points, walls };
}
