import type { Wall } from '@mint-uwb/geometry';
import { neighbourFinder, wallFrame, wallLength } from './wall-frame';

/** In metres. Parallel lines this close are one wall: nobody walks between them. */
const THICKEST_WALL = 0.5;
/** In metres: how far from parallel, and how much short of covering it, a line beside another may be. */
const TOLERANCE = 0.005;

export interface DoubleLines {
  readonly walls: Wall[];
  /** How many of them are a face of a wall that is drawn with both its faces. */
  readonly faces: number;
  /** How many lines lay between two faces, and were dropped. */
  readonly buried: number;
}

/**
 * Keeps both faces of a wall drawn as double lines, and drops what is drawn between them: its axis,
 * or its layers. A signal reflects at the face, so a centre line would put each virtual anchor off
 * by the wall's whole thickness.
 */
export function resolveDoubleLines(lines: readonly Wall[], file: string): DoubleLines {
  const neighbours = neighbourFinder(lines, THICKEST_WALL, file);
  const walls: Wall[] = [];
  let faces = 0;
  for (const line of lines) {
    const locate = wallFrame(line);
    const length = wallLength(line);
    // The distance to the nearest parallel line that covers all of this one, on each side.
    let [left, right] = [Infinity, Infinity];
    let isFace = false;
    for (const other of neighbours(line)) {
      const [[first, offset], [second, secondOffset]] = [
        locate(lines[other].from),
        locate(lines[other].to),
      ];
      const gap = Math.abs(offset);
      if (Math.abs(offset - secondOffset) > TOLERANCE || gap < TOLERANCE || gap > THICKEST_WALL)
        continue;
      const overlap =
        Math.min(length, Math.max(first, second)) - Math.max(0, Math.min(first, second));
      isFace ||= overlap > Math.max(gap, length / 2);
      if (overlap < length - TOLERANCE) continue;
      if (offset > 0) left = Math.min(left, gap);
      else right = Math.min(right, gap);
    }
    // A line shorter than the gap may close the end of a wall, or be the back of a niche.
    if (left + right <= Math.min(THICKEST_WALL, length / 2)) continue;
    walls.push(line);
    if (isFace) faces++;
  }
  return { walls, faces, buried: lines.length - walls.length };
}
