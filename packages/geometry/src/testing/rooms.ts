import fc from 'fast-check';
import type { FloorPlan, Material, Point, Wall } from '../floor-plan';

export function wall(x1: number, y1: number, x2: number, y2: number, material?: Material): Wall {
  return { from: [x1, y1], to: [x2, y2], material };
}

export function polygon(...corners: Point[]): Wall[] {
  return corners.map((from, i) => ({ from, to: corners[(i + 1) % corners.length] }));
}

export const SHOEBOX: FloorPlan = { walls: polygon([0, 0], [6, 0], [6, 4], [0, 4]) };
export const L_ROOM: FloorPlan = { walls: polygon([0, 0], [8, 0], [8, 3], [3, 3], [3, 7], [0, 7]) };

const whole = fc.integer({ min: 0, max: 7 });
const material = fc.constantFrom(undefined, undefined, 'metal' as const, 'absorber' as const);

/** Walls on a small lattice, which often touch, cross, overlap, line up or have no length. */
export const latticeWalls = fc.array(
  fc.oneof(
    fc.tuple(whole, whole, whole, whole, material).map((values) => wall(...values)),
    fc.tuple(whole, whole, whole, material).map(([x, a, b, m]) => wall(x, a, x, b, m)),
    fc.tuple(whole, whole, whole, material).map(([y, a, b, m]) => wall(a, y, b, y, m)),
  ),
  { maxLength: 14, size: 'max' },
);

/** A point in general position: no ray between two of them passes a lattice point. */
export const generalPoint = fc
  .integer({ min: 1, max: 1e6 })
  .map((n): Point => [((n * Math.SQRT2) % 9) - 1, ((Math.sqrt(n) * Math.PI * 97) % 9) - 1]);
