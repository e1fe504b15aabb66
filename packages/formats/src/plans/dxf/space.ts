import type { DxfRecord } from './records';

export type Vector = readonly [x: number, y: number, z: number];

/** A coordinate system, as the images of the three unit vectors and of the origin. */
export type Frame = readonly [x: Vector, y: Vector, z: Vector, origin: Vector];

export const ZERO: Vector = [0, 0, 0];
export const WORLD: Frame = [[1, 0, 0], [0, 1, 0], [0, 0, 1], ZERO];

/** The point whose x is group `code`. Only its z may be missing. */
export function pointOf(record: DxfRecord, code: number, z = 0): Vector {
  return [record.number(code), record.number(code + 10), record.number(code + 20, z)];
}

/** a + factor b */
export function plus(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function place([x, y, z, origin]: Frame, point: Vector): Vector {
  return plus(plus(plus(origin, x, point[0]), y, point[1]), z, point[2]);
}

/** `inner`, given in the coordinates of `outer`, in those around `outer`. */
export function within(outer: Frame, inner: Frame): Frame {
  const turned: Frame = [outer[0], outer[1], outer[2], ZERO];
  const [x, y, z, origin] = inner;
  return [place(turned, x), place(turned, y), place(turned, z), place(outer, origin)];
}

/** An entity's extrusion direction, of length 1. */
export function normalOf(record: DxfRecord): Vector {
  const normal: Vector = [record.number(210, 0), record.number(220, 0), record.number(230, 1)];
  return normal.some(Boolean) ? unit(normal) : WORLD[2];
}

/** The object coordinate system (OCS) of a flat entity, by the DXF reference's arbitrary axis algorithm. */
export function objectFrame(record: DxfRecord): Frame {
  const normal = normalOf(record);
  const isNearZ = Math.abs(normal[0]) < 1 / 64 && Math.abs(normal[1]) < 1 / 64;
  const x = unit(cross(WORLD[isNearZ ? 1 : 2], normal));
  return [x, cross(normal, x), normal, ZERO];
}

function unit(vector: Vector): Vector {
  return plus(ZERO, vector, 1 / Math.hypot(...vector));
}
