import type { Point } from '../floor-plan';
import { COINCIDENT } from '../points';

/**
 * Rays closer than this, in radians, are one ray. Narrower spans are rounding at a joint of two
 * walls: dropping them keeps a closed room closed.
 */
const SAME_RAY = 1e-8;

/** The `wall` of a span that no wall ends. */
export const OPEN = -1;

/** The piece of wall that a bundle of rays last left, linked to the reflections before it. */
export interface Reflection {
  readonly wall: number;
  readonly beam: Beam;
  readonly previous: Reflection | undefined;
}

/** Neighbouring rays of a beam that met the same walls and end on the same wall. */
export interface Span {
  /** The slopes of the first ray and the last. */
  readonly from: number;
  readonly to: number;
  /** Absent for rays that come straight from the anchor. */
  readonly reflection: Reflection | undefined;
  readonly wall: number;
  /** The ray of a given slope ends where 1 / depth = nearness + nearnessRate * slope. */
  readonly nearness: number;
  readonly nearnessRate: number;
}

/**
 * The rays that leave a source through one line. A point has a depth along the line's normal and
 * an offset to the left of it; a ray is named by its slope, offset / depth. A straight wall is then
 * a straight line of 1 / depth over slope, and what the source sees is those lines' upper envelope.
 */
export interface Beam {
  readonly source: Point;
  /** The unit normal of the line, away from the source. */
  readonly axis: Point;
  /** The depth of the line, at which the rays begin. */
  readonly startDepth: number;
  /** In order of slope, without overlap, and with gaps where no ray passes. */
  spans: Span[];
}

export function depthOf({ source, axis }: Beam, x: number, y: number): number {
  return (x - source[0]) * axis[0] + (y - source[1]) * axis[1];
}

export function offsetOf({ source, axis }: Beam, x: number, y: number): number {
  return (y - source[1]) * axis[0] - (x - source[0]) * axis[1];
}

export function pointAt({ source, axis }: Beam, slope: number, depth: number): Point {
  return [
    source[0] + depth * (axis[0] - slope * axis[1]),
    source[1] + depth * (axis[1] + slope * axis[0]),
  ];
}

/** The depth at which a ray of the span ends; infinite if it is open. */
export function endDepth(span: Span, slope: number): number {
  return 1 / Math.max(0, span.nearness + span.nearnessRate * slope);
}

/** The change of slope that turns a ray by `SAME_RAY`. */
export function slopeTolerance(slope: number): number {
  return SAME_RAY * (1 + slope * slope);
}

/** The index of the first span that ends after a slope, or the number of spans. */
export function firstSpanAfter(spans: readonly Span[], slope: number): number {
  let low = 0;
  let high = spans.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].to > slope) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The span that reaches a point, if one does. A span's edges belong to it. */
export function spanReaching(beam: Beam, x: number, y: number): Span | undefined {
  const depth = depthOf(beam, x, y);
  if (depth < beam.startDepth - COINCIDENT || depth <= 0) return undefined;
  const slope = offsetOf(beam, x, y) / depth;
  const { spans } = beam;
  const tolerance = slopeTolerance(
    Math.min(spans[spans.length - 1].to, Math.max(spans[0].from, slope)),
  );
  for (let i = firstSpanAfter(spans, slope - tolerance); i < spans.length; i++) {
    const span = spans[i];
    if (span.from > slope + tolerance) break;
    const ray = Math.min(span.to, Math.max(span.from, slope));
    if (depth <= endDepth(span, ray) + COINCIDENT) return span;
  }
  return undefined;
}
