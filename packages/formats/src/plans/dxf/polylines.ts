import type { Entity } from './document';
import type { Pen } from './pen';
import type { DxfRecord } from './records';
import { plus, pointOf, type Vector } from './space';

const CLOSED = 1;
/** A vertex of a spline's control frame, which the curve does not pass through. */
const CONTROL_VERTEX = 16;
const MULTILINE = { closed: 2, noStartCap: 4, noEndCap: 8 };
const MULTILINE_STYLE = { startCap: 16 | 64, endCap: 256 | 1024 };

export function drawLightPolyline(pen: Pen, { record }: Entity): void {
  const vertices = record.parts(10);
  const constant = record.number(43, 0);
  const flat = (vertex: DxfRecord): Vector => [
    vertex.number(10),
    vertex.number(20),
    record.number(38, 0),
  ];
  drawEdges(pen, vertices, record.has(CLOSED), flat, (vertex) => meanWidth(vertex) || constant);
}

export function drawPolyline(pen: Pen, { record, vertices }: Entity, isFlat: boolean): void {
  const fitted = vertices.filter((vertex) => !vertex.has(CONTROL_VERTEX));
  const position = (vertex: DxfRecord): Vector => {
    const [x, y, z] = pointOf(vertex, 10);
    return [x, y, isFlat ? record.number(30, 0) || z : z];
  };
  const width = (vertex: DxfRecord): number => meanWidth(vertex.text(40) ? vertex : record);
  drawEdges(pen, fitted, record.has(CLOSED), position, width);
}

/** Joins vertices by their bulges. A new outline begins wherever the width changes. */
export function drawEdges(
  pen: Pen,
  vertices: readonly DxfRecord[],
  isClosed: boolean,
  position: (vertex: DxfRecord) => Vector,
  width: (vertex: DxfRecord) => number = () => 0,
): void {
  for (let i = 0; i < vertices.length - (isClosed ? 0 : 1); i++) {
    const [from, to] = [vertices[i], vertices[(i + 1) % vertices.length]];
    if (i === 0 || width(from) !== width(vertices[i - 1])) pen.moveTo(position(from), width(from));
    pen.edge(position(from), position(to), from.number(42, 0));
  }
}

/**
 * Each vertex of an MLINE has a direction, a mitre and, for each parallel line, a list: its offset
 * along the mitre, and then the distances at which it starts and stops in turn, as at a doorway.
 */
export function drawMultiline(pen: Pen, { record }: Entity, style: DxfRecord | undefined): void {
  const flags = (bits: number): boolean => record.has(bits, 71);
  const vertices = record.parts(11).map((vertex) => ({
    direction: pointOf(vertex, 12),
    lines: vertex.parts(74).map((line) => {
      const [offset, ...breaks] = line.numbers(41);
      return { start: plus(pointOf(vertex, 11), pointOf(vertex, 13), offset), breaks };
    }),
  }));
  for (let i = 0; i < vertices.length - (flags(MULTILINE.closed) ? 0 : 1); i++) {
    const { direction, lines } = vertices[i];
    lines.forEach(({ start, breaks }, line) => {
      const end = vertices[(i + 1) % vertices.length].lines[line]?.start ?? [NaN, NaN, NaN];
      const marks = (breaks.length > 0 ? breaks : [0]).map((way) => plus(start, direction, way));
      for (let k = 0; k < marks.length; k += 2) pen.polyline([marks[k], marks[k + 1] ?? end]);
    });
  }
  if (flags(MULTILINE.closed)) return;
  const cap = (index: number): void =>
    pen.polyline(vertices.at(index)?.lines.map(({ start }) => start) ?? []);
  if (style?.has(MULTILINE_STYLE.startCap) && !flags(MULTILINE.noStartCap)) cap(0);
  if (style?.has(MULTILINE_STYLE.endCap) && !flags(MULTILINE.noEndCap)) cap(-1);
}

function meanWidth(record: DxfRecord): number {
  const start = record.number(40, 0);
  return (start + record.number(41, start)) / 2;
}
