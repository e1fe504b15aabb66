import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Point, Wall } from '../floor-plan';
import { latticeWalls, wall } from '../testing/rooms';
import { groupCollinear } from './collinear';

it('keeps lines a millimetre apart, and puts the longest piece first', () => {
  const walls = [
    wall(0, 0, 1, 0),
    wall(9, 0, 4, 0),
    wall(2, 0.001, 3, 0.001),
    wall(1, 0, 2, 0, 'absorber'),
  ];
  expect(groupCollinear(walls)).toEqual([[1, 0], [2]]);
});

it('agrees with whole-number arithmetic, however the plan is turned', () => {
  const isOn = ([x, y]: Point, { from, to }: Wall) =>
    (to[0] - from[0]) * (y - from[1]) === (to[1] - from[1]) * (x - from[0]);
  fc.assert(
    fc.property(latticeWalls, fc.integer({ min: 0, max: 628 }), (walls, hundredths) => {
      const [cos, sin] = [Math.cos(hundredths / 100), Math.sin(hundredths / 100)];
      const turn = ([x, y]: Point): Point => [x * cos - y * sin, x * sin + y * cos];
      const groups = groupCollinear(
        walls.map((w) => ({ ...w, from: turn(w.from), to: turn(w.to) })),
      );
      const reflecting = [...walls.keys()].filter(
        (i) => walls[i].material !== 'absorber' && String(walls[i].from) !== String(walls[i].to),
      );
      expect(groups.flat().sort()).toEqual(reflecting.toSorted());
      for (const group of groups) {
        const line = walls[group[0]];
        const expected = reflecting.filter(
          (i) => isOn(walls[i].from, line) && isOn(walls[i].to, line),
        );
        expect(group.toSorted()).toEqual(expected.sort());
      }
    }),
    {
      seed: 1,
      numRuns: 300,
      examples: [[[wall(0, 0, 1, 0), wall(7, 0, 3, 0), wall(2, 0, 5, 0)], 100]],
    },
  );
});
