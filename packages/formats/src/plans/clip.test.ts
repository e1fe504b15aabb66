import { distanceToWall, type Point } from '@mint-uwb/geometry';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createClipper } from './clip';
import { ROOM } from './testing/drawings';

const ROOM_REGION = [{ rings: [{ points: [...ROOM, ROOM[0]] }], isEvenOdd: false }];
const isInRoom = ([x, y]: Point) => x >= 0 && y >= 0 && ((x <= 8 && y <= 3) || (x <= 5 && y <= 6));

it('keeps just the parts of a line that are in an L-shaped room or on its border', () => {
  const point = fc.tuple(fc.integer({ min: -2, max: 9 }), fc.integer({ min: -2, max: 7 }));
  const property = fc.property(point, point, (from, to) => {
    fc.pre(`${from}` !== `${to}`);
    const kept = createClipper('a')([{ points: [from, to] }], [ROOM_REGION]);
    // A prime number of steps meets no corner.
    for (let step = 1; step < 23; step++) {
      const probe: Point = [
        from[0] + ((to[0] - from[0]) * step) / 23,
        from[1] + ((to[1] - from[1]) * step) / 23,
      ];
      const isKept = kept.some(
        ({ points }) => distanceToWall(probe, { from: points[0], to: points.at(-1)! }) < 1e-9,
      );
      expect(isKept).toBe(isInRoom(probe));
    }
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
