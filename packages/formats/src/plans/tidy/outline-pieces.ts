import type { Point, Wall } from '@mint-uwb/geometry';
import simplify from 'simplify-js';
import type { Outline } from '../drawing';

/** In metres: how far a chord may stray from its curve. Buildings stray as far from their plans. */
const CURVE_TOLERANCE = 0.01;
/** Coordinates are rounded to a micrometre, so that a plan reads the same in every unit. */
const STEPS_PER_METRE = 1e6;

/** A straight piece of wall, and the layer that it was drawn on. */
export interface Piece extends Wall {
  readonly layer: string;
}

/** The straight pieces of an outline, in metres from `origin`. */
export function outlinePieces(
  outline: Outline,
  unit: number,
  origin: Point,
  labels: Pick<Piece, 'layer' | 'material'>,
): Piece[] {
  const toMetres = (value: number): number =>
    Math.round(value * unit * STEPS_PER_METRE) / STEPS_PER_METRE + 0;
  const scaled = outline.points.map(([x, y]) => ({
    x: toMetres(x - origin[0]),
    y: toMetres(y - origin[1]),
  }));
  const points = outline.curved ? simplify(scaled, CURVE_TOLERANCE, true) : scaled;
  const pieces: Piece[] = [];
  for (let i = 1; i < points.length; i++) {
    const [from, to] = [points[i - 1], points[i]];
    if (from.x === to.x && from.y === to.y) continue;
    pieces.push({ from: [from.x, from.y], to: [to.x, to.y], ...labels });
  }
  return pieces;
}
