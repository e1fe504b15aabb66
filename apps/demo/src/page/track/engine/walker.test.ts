import { createWallIndex, distance, distanceToWall, type Point } from '@mint-uwb/geometry';
import { EXAMPLE_SCENES } from '@mint-uwb/simulation';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Steering } from './protocol';
import { Walker, WALKING_SPEED } from './walker';

const INTERVAL = 0.05;

it('never passes or touches a wall, nor runs, however it is steered', () => {
  const { floorPlan, waypoints } = EXAMPLE_SCENES['seminar-room'];
  const walls = createWallIndex(floorPlan.walls);
  const point = fc.tuple(fc.integer({ min: -12, max: 12 }), fc.integer({ min: -12, max: 12 }));
  const steering = fc.oneof(
    point.map((target): Steering => ({ kind: 'target', target })),
    point.map((direction): Steering => ({ kind: 'direction', direction })),
    fc.constant<Steering>({ kind: 'route' }),
  );
  const staysInside = fc.property(fc.array(steering, { maxLength: 5 }), (orders) => {
    const walker = new Walker(floorPlan, waypoints[0], waypoints);
    return orders
      .flatMap((order) => Array<Steering>(100).fill(order))
      .every((order) => {
        const before = walker.position;
        walker.step(order, INTERVAL);
        return (
          !walls.blocks(before, walker.position) &&
          floorPlan.walls.every((wall) => distanceToWall(walker.position, wall) > 0.1) &&
          distance(before, walker.position) <= WALKING_SPEED * INTERVAL + 1e-9
        );
      });
  });
  fc.assert(staysInside, { seed: 1, numRuns: 30 });
});

it.each(Object.values(EXAMPLE_SCENES))(
  'goes round the $title again and again',
  ({ floorPlan, waypoints }) => {
    const walker = new Walker(floorPlan, waypoints[0], waypoints);
    const secondRound: Point[] = [];
    for (let time = 0; time < 80; time += INTERVAL) {
      walker.step({ kind: 'route' }, INTERVAL);
      if (time > 40) secondRound.push(walker.position);
    }
    for (const waypoint of waypoints) {
      expect(Math.min(...secondRound.map((point) => distance(point, waypoint)))).toBeLessThan(0.3);
    }
  },
);
