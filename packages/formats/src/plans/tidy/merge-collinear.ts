import type { Wall } from '@mint-uwb/geometry';
import { neighbourFinder, wallFrame, wallLength } from './wall-frame';

/** In metres: above the slips of drafting and rounding, and well below what a pulse resolves. */
const TOLERANCE = 0.003;

/**
 * Joins pieces of one material that lie on one line and touch or overlap, duplicates among them.
 * Gaps stay open, end points stay where they were drawn, and the order is kept.
 */
export function mergeCollinear<Piece extends Wall>(
  pieces: readonly Piece[],
  file: string,
): Piece[] {
  const neighbours = neighbourFinder(pieces, TOLERANCE, file);
  const taken = new Uint8Array(pieces.length);
  const merged: (Piece | undefined)[] = new Array(pieces.length);
  const lengths = pieces.map(wallLength);

  // The longest piece gives the line, so that a chain of short ones cannot creep round a curve.
  for (const seed of [...pieces.keys()].sort((a, b) => lengths[b] - lengths[a])) {
    if (taken[seed]) continue;
    taken[seed] = 1;
    const locate = wallFrame(pieces[seed]);
    let wall = pieces[seed];
    let [start, end] = [0, lengths[seed]];
    const growing = [seed];
    for (const member of growing) {
      for (const other of neighbours(pieces[member])) {
        if (taken[other] || pieces[other].material !== wall.material) continue;
        const ends = [pieces[other].from, pieces[other].to];
        const [[first, firstOffset], [second, secondOffset]] = ends.map(locate);
        const isOnLine = Math.max(Math.abs(firstOffset), Math.abs(secondOffset)) <= TOLERANCE;
        const [low, high] = [Math.min(first, second), Math.max(first, second)];
        if (!isOnLine || low > end + TOLERANCE || high < start - TOLERANCE) continue;
        taken[other] = 1;
        if (low < start || high > end) growing.push(other);
        if (low < start) [start, wall] = [low, { ...wall, from: ends[first < second ? 0 : 1] }];
        if (high > end) [end, wall] = [high, { ...wall, to: ends[first < second ? 1 : 0] }];
      }
    }
    if (end - start > TOLERANCE) merged[seed] = wall;
  }
  return merged.filter((wall) => wall !== undefined);
}
