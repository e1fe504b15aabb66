import { MalformedShape } from '../curves';
import type { Entity } from './document';
import type { Pen } from './pen';
import { drawEdges } from './polylines';
import type { DxfRecord } from './records';
import { plus, pointOf, ZERO, type Vector } from './space';
import { drawSpline } from './splines';

const PATH = { polyline: 2, aroundText: 8 };
const EDGE = { line: 1, arc: 2, ellipse: 3, spline: 4 };
const RADIANS_PER_DEGREE = Math.PI / 180;

/** The border of a hatched or filled area. The pattern inside is no wall. */
export function drawHatch(pen: Pen, { record }: Entity): void {
  const z = record.number(30, 0);
  for (const path of record.parts(92, 75)) {
    if (path.has(PATH.aroundText, 92)) continue;
    if (path.has(PATH.polyline, 92)) {
      drawEdges(pen, path.parts(10), true, (vertex) => pointOf(vertex, 10, z));
    } else for (const edge of path.parts(72)) drawEdge(pen, edge, z);
  }
}

function drawEdge(pen: Pen, edge: DxfRecord, z: number): void {
  const kind = edge.number(72);
  if (kind === EDGE.line) return pen.polyline([pointOf(edge, 10, z), pointOf(edge, 11, z)]);
  if (kind === EDGE.spline) {
    const spline = { degree: edge.number(94), weights: edge.numbers(42), isClosed: false, z };
    return drawSpline(pen, edge, spline);
  }
  if (kind !== EDGE.arc && kind !== EDGE.ellipse)
    throw new MalformedShape('an edge is of no known kind');

  const major: Vector = kind === EDGE.arc ? [edge.number(40), 0, 0] : pointOf(edge, 11);
  const ratio = kind === EDGE.arc ? 1 : edge.number(40);
  // A clockwise edge counts its angles clockwise too.
  const minor = plus(ZERO, [-major[1], major[0], 0], edge.number(73, 1) ? ratio : -ratio);
  // The angles are true ones, where an ELLIPSE has its parameter.
  const [start, end] = [50, 51].map((code) => {
    const angle = edge.number(code) * RADIANS_PER_DEGREE;
    return Math.atan2(Math.sin(angle) / ratio, Math.cos(angle));
  });
  pen.ellipse(pointOf(edge, 10, z), major, minor, start, end);
}
