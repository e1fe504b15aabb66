import type { Outline } from '../drawing';
import type { DxfDocument, Entity } from './document';
import { drawHatch } from './hatch';
import { Pen } from './pen';
import { drawLightPolyline, drawMultiline, drawPolyline } from './polylines';
import type { DxfRecord } from './records';
import {
  cross,
  normalOf,
  objectFrame,
  plus,
  pointOf,
  within,
  ZERO,
  type Frame,
  type Vector,
} from './space';
import { drawSpline } from './splines';

const POLYLINE = { inSpace: 8, mesh: 16 | 64 };
const RADIANS_PER_DEGREE = Math.PI / 180;
/** The sine of the largest slant at which a face still counts as upright, or a plane as level. */
const SLANT = 0.05;

type Draw = (pen: Pen, entity: Entity, document: DxfDocument) => void;

/** These have the coordinates of their block. */
const IN_SPACE = new Map<string, Draw>([
  ['LINE', (pen, { record }) => pen.polyline([pointOf(record, 10), pointOf(record, 11)])],
  ['3DFACE', (pen, { record }) => pen.polyline(cornersOf(record, [10, 11, 12, 13, 10]))],
  ['POLYLINE', (pen, entity) => drawPolyline(pen, entity, false)],
  [
    'MLINE',
    (pen, entity, { object }) => drawMultiline(pen, entity, object(entity.record.text(340))),
  ],
  ['ELLIPSE', drawEllipse],
  [
    'SPLINE',
    (pen, { record }) =>
      drawSpline(pen, record, {
        degree: record.number(71, 3),
        weights: record.numbers(41),
        isClosed: record.has(1),
        z: 0,
      }),
  ],
]);

/** These lie in a plane of their own, which mirroring may have turned over. */
const IN_PLANE = new Map<string, Draw>([
  ['LWPOLYLINE', drawLightPolyline],
  ['POLYLINE', (pen, entity) => drawPolyline(pen, entity, true)],
  ['ARC', drawArc],
  ['CIRCLE', drawArc],
  ['SOLID', drawSolid],
  ['TRACE', drawSolid],
  ['HATCH', drawHatch],
]);

/** What is never a wall. Any other entity is read, or named in a warning. */
const ANNOTATION =
  /^([MR]?TEXT|ARCALIGNEDTEXT|ATTDEF|ATTRIB|\w*DIMENSION|(M|MULTI)?LEADER|TOLERANCE|ACAD_TABLE|POINT|XLINE|RAY|VIEWPORT|SEQEND|LIGHT|GEOPOSITIONMARKER)$/;
const PICTURE = /^(IMAGE|\w*UNDERLAY|OLE2?FRAME)$/;

export function isAnnotation({ record }: Entity): boolean {
  return ANNOTATION.test(record.type);
}

/** Why an entity gives no lines though it may be a wall, and what to do about it. */
export function whyUnread({ record }: Entity): string | undefined {
  const { type } = record;
  if (PICTURE.test(type)) return `${type} pictures are not read; trace their walls as lines`;
  if (type === 'WIPEOUT') return 'WIPEOUT masks are not applied, so lines under them are read';
  if (type === 'MESH' || (type === 'POLYLINE' && record.has(POLYLINE.mesh))) {
    return 'meshes are not read; export a plan view in two dimensions';
  }
  if (type === '3DFACE' && !isUpright(record)) {
    return 'level or sloping 3DFACE entities are not read; export a plan view in two dimensions';
  }
  const isEmpty = type === 'MLINE' && !(record.text(11) && record.text(41));
  if (!isEmpty && (IN_SPACE.has(type) || IN_PLANE.has(type))) return undefined;
  return `${type.slice(0, 40)} entities are not read; if they are walls, explode them into lines`;
}

/** A thickness draws an entity out along its normal. From above, that shows unless the normal is vertical. */
export function isDrawnOutSideways({ record }: Entity, frame: Frame): boolean {
  if (!record.number(39, 0)) return false;
  const [x, y, z] = within(frame, objectFrame(record))[2];
  return Math.hypot(x, y) > SLANT * Math.abs(z);
}

/** What is seen of an entity from above, if `frame` places its block. */
export function traceEntity(
  entity: Entity,
  frame: Frame,
  tolerance: number,
  document: DxfDocument,
): Outline[] {
  const { record } = entity;
  const isInSpace =
    record.type === 'POLYLINE' ? record.has(POLYLINE.inSpace) : IN_SPACE.has(record.type);
  const pen = new Pen(isInSpace ? frame : within(frame, objectFrame(record)), tolerance);
  (isInSpace ? IN_SPACE : IN_PLANE).get(record.type)?.(pen, entity, document);
  return pen.outlines;
}

function drawArc(pen: Pen, { record }: Entity): void {
  const radius = record.number(40);
  const [start, end] = [50, 51].map((code) => record.number(code, 0) * RADIANS_PER_DEGREE);
  // Equal angles are an arc of no length, where a whole turn between them is a circle.
  if (record.type === 'ARC' && start === end) return;
  pen.ellipse(pointOf(record, 10), [radius, 0, 0], [0, radius, 0], start, end);
}

function drawEllipse(pen: Pen, { record }: Entity): void {
  const major = pointOf(record, 11);
  const minor = plus(ZERO, cross(normalOf(record), major), record.number(40));
  pen.ellipse(pointOf(record, 10), major, minor, record.number(41, 0), record.number(42, 0));
}

/** A solid's corners are stored in a zigzag. */
function drawSolid(pen: Pen, { record }: Entity): void {
  pen.polyline(cornersOf(record, [10, 11, 13, 12, 10]));
}

/** A triangle has no fourth corner. */
function cornersOf(record: DxfRecord, codes: readonly number[]): Vector[] {
  return codes
    .filter((code) => code !== 13 || record.text(13))
    .map((code) => pointOf(record, code));
}

function isUpright(face: DxfRecord): boolean {
  const [a, b, c, d = c] = cornersOf(face, [10, 11, 12, 13]);
  const normal = cross(plus(c, a, -1), plus(d, b, -1));
  return !(Math.abs(normal[2]) > SLANT * Math.hypot(...normal));
}
