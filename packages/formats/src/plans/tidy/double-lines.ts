import type { Wall } from '@mint-uwb/geometry';
import type { Piece } from './outline-pieces';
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
  /** The layer of each of those that another layer's line buried, and that other layer. */
  readonly displaced: readonly (readonly [layer: string, by: string])[];
}

/**
 * Keeps both faces of a wall drawn as double lines, and drops what is drawn between them: its axis,
 * or its layers. A signal reflects at the face, so a centre line would put each virtual anchor off
 * by the wall's whole thickness.
 */
export function resolveDoubleLines(lines: readonly Piece[], file: string): DoubleLines {
  const neighbours = neighbourFinder(lines, THICKEST_WALL, file);
  const walls: Wall[] = [];
  const displaced: [string, string][] = [];
  let faces = 0;
  for (const line of lines) {
    const locate = wallFrame(line);
    const length = wallLength(line);
    // The distance to the nearest parallel line that covers all of this one, on each side.
    let [left, right] = [Infinity, Infinity];
    let [leftLayer, rightLayer] = ['', ''];
    const isOwnLayerBeside = [false, false];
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
      if (offset > 0 && gap < left) [left, leftLayer] = [gap, lines[other].layer];
      if (offset < 0 && gap < right) [right, rightLayer] = [gap, lines[other].layer];
      if (lines[other].layer === line.layer) isOwnLayerBeside[offset > 0 ? 0 : 1] = true;
    }
    // A line shorter than the gap may close the end of a wall, or be the back of a niche.
    if (left + right <= Math.min(THICKEST_WALL, length / 2)) {
      // Between two lines of its own layer it would have been dropped anyway.
      if (!isOwnLayerBeside[0]) displaced.push([line.layer, leftLayer]);
      else if (!isOwnLayerBeside[1]) displaced.push([line.layer, rightLayer]);
      continue;
    }
    const { from, to, material } = line;
    walls.push({ from, to, ...(material && { material }) });
    if (isFace) faces++;
  }
  return { walls, faces, buried: lines.length - walls.length, displaced };
}
