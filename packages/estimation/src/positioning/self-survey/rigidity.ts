import type { Edge } from './pairs';

/** In the plane, a point has two degrees of freedom and a rigid body three. */
const [POINT_FREEDOM, BODY_FREEDOM] = [2, 3];

/**
 * The largest set of anchors that the edges hold rigidly together, in ascending order. Of two
 * as large, the one that is mentioned first. It is found by the pebble game, which tests Laman's
 * condition: a pebble is a degree of freedom, and each independent edge uses one up.
 */
export function largestRigidPart(count: number, edges: readonly Edge[]): number[] {
  const all = Array.from({ length: count }, (_, index) => index);
  /** An anchor's pebbles are free, save those that lie on these edges. */
  const covers = all.map((): number[] => []);
  const free = (anchor: number): number => POINT_FREEDOM - covers[anchor].length;

  /** Fetches a pebble along covered edges, which it turns round. */
  const fetch = (anchor: number, seen: Set<number>): boolean => {
    seen.add(anchor);
    return covers[anchor].some((next, index) => {
      if (seen.has(next) || (free(next) === 0 && !fetch(next, seen))) return false;
      covers[anchor].splice(index, 1);
      covers[next].push(anchor);
      return true;
    });
  };
  const gather = ({ a, b }: Edge): number => {
    while (fetch(a, new Set([b])) || fetch(b, new Set([a])));
    return free(a) + free(b);
  };

  const independent: Edge[] = [];
  for (const edge of edges) {
    if (gather(edge) <= BODY_FREEDOM) continue;
    covers[edge.a].push(edge.b);
    independent.push(edge);
  }

  const parts: number[][] = [];
  for (const edge of independent) {
    const { a, b } = edge;
    if (parts.some((part) => part.includes(a) && part.includes(b))) continue;
    // With this edge pinned, whatever can still get a pebble can move against it.
    gather(edge);
    const isHeld = (anchor: number): boolean =>
      free(anchor) === 0 && !fetch(anchor, new Set([a, b]));
    parts.push(all.filter((anchor) => anchor === a || anchor === b || isHeld(anchor)));
  }
  return parts.reduce((best, part) => (part.length > best.length ? part : best), []);
}
