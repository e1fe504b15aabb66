import { createVisibility, mirror, type Point, type Wall } from '@mint-uwb/geometry';
import { formatTime, timesAsLong, type Row } from '../row';
import { secondsFor, secondsPerCall } from '../timing';

const ANCHOR: Point = [2.3, 6.1];

/** A hall of 14 by 10 m with 16 recesses of differing depth and 8 pillars: 100 segments. */
function hall(): Wall[] {
  const recesses = (y: number, outwards: number): Point[] =>
    Array.from({ length: 8 }, (_, i): Point[] => {
      const [left, right] = [0.6 + 1.65 * i, 1.7 + 1.65 * i];
      const back = y + outwards * (0.2 + 0.013 * i);
      return [
        [left, y],
        [left, back],
        [right, back],
        [right, y],
      ];
    }).flat();
  const outline: Point[] = [
    [0, 0],
    ...recesses(0, -1),
    [14, 0],
    [14, 10],
    ...recesses(10, 1).reverse(),
    [0, 10],
  ];
  const pillars = Array.from({ length: 8 }, (_, i): Point[] => {
    const [x, y] = [1.5 + 1.47 * i, (i % 2 === 0 ? 3 : 7) + 0.021 * i];
    return [
      [x, y],
      [x + 0.3, y],
      [x + 0.3, y + 0.3],
      [x, y + 0.3],
    ];
  });
  return [outline, ...pillars].flatMap((corners) =>
    corners.map((from, i) => ({ from, to: corners[(i + 1) % corners.length] })),
  );
}

interface Image {
  readonly position: Point;
  readonly source?: { readonly parent: Image; readonly wall: Wall };
}

/** How far along the way from a to b a wall is crossed, or nothing if it is not. */
function crossing(a: Point, b: Point, { from, to }: Wall): number | undefined {
  const rayX = b[0] - a[0];
  const rayY = b[1] - a[1];
  const wallX = to[0] - from[0];
  const wallY = to[1] - from[1];
  const area = rayX * wallY - rayY * wallX;
  const onRay = ((from[0] - a[0]) * wallY - (from[1] - a[1]) * wallX) / area;
  const onWall = ((from[0] - a[0]) * rayY - (from[1] - a[1]) * rayX) / area;
  return onRay > 1e-9 && onRay < 1 - 1e-9 && onWall >= 0 && onWall <= 1 ? onRay : undefined;
}

/** Mirrors in every pair of walls once, and then traces every image back from each point. */
function bruteForce(walls: readonly Wall[]): (point: Point) => Image[] {
  const mirrored = (parent: Image): Image[] =>
    walls
      .filter((wall) => wall !== parent.source?.wall)
      .map((wall) => ({ position: mirror(parent.position, wall), source: { parent, wall } }));
  const anchor = { position: ANCHOR };
  const images = [anchor, ...mirrored(anchor).flatMap((image) => [image, ...mirrored(image)])];
  const isClear = (a: Point, b: Point): boolean => !walls.some((wall) => crossing(a, b, wall));

  function sees(point: Point, { position, source }: Image): boolean {
    if (!source) return isClear(point, position);
    const share = crossing(point, position, source.wall);
    if (share === undefined) return false;
    const hit: Point = [
      point[0] + share * (position[0] - point[0]),
      point[1] + share * (position[1] - point[1]),
    ];
    return sees(hit, source.parent) && isClear(point, hit);
  }
  return (point) => images.filter((image) => sees(point, image));
}

export const visibilityRow: Row = ({ clock }) => {
  const plan = { walls: hall() };
  // The first call, as a user meets it: the compiler has not warmed up.
  const setUp = secondsFor(clock, () => createVisibility(plan, ANCHOR, { maxOrder: 2 }));
  const visibility = createVisibility(plan, ANCHOR, { maxOrder: 2 });
  const traceAll = bruteForce(plan.walls);
  // Multiples of two irrational numbers cover the floor evenly.
  const points = Array.from({ length: 64 }, (_, i): Point => [
    0.2 + 13.6 * ((i * Math.SQRT2) % 1),
    0.2 + 9.6 * (((i + 1) * Math.E) % 1),
  ]);
  for (const point of points) {
    if (visibility.visibleAt(point).length !== traceAll(point).length) {
      throw new Error(`The look-up and brute force disagree at ${point}.`);
    }
  }
  const [own, peer] = secondsPerCall(clock, [
    () => points.map((point) => visibility.visibleAt(point)),
    () => points.map(traceAll),
  ]).map((seconds) => seconds / points.length);
  return {
    work: `Visible VAs at a point, order 2, ${plan.walls.length} wall segments`,
    measured: `${formatTime(own)}, after ${formatTime(setUp)}`,
    beside: `Brute force: ${timesAsLong(peer, own)}. pyroomacoustics (stated): 3.7 to 6.5 ms`,
  };
};
