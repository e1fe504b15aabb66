import fc from 'fast-check';
import { expect, it } from 'vitest';
import { meeting } from '../testing/brute-force';
import { generalPoint, latticeWalls, SHOEBOX } from '../testing/rooms';
import { createWallIndex } from './wall-index';

it('finds the crossings that a test of every wall finds, nearest first', () => {
  fc.assert(
    fc.property(latticeWalls, generalPoint, generalPoint, (walls, a, b) => {
      const index = createWallIndex(walls);
      const crossings = index.crossings(a, b);
      const expected = [...walls.keys()].filter((i) => meeting(a, b, walls[i]) !== undefined);
      expect(crossings.map(({ wall }) => wall).sort()).toEqual(expected.sort());
      crossings.forEach(({ wall, fraction }, i) => {
        expect(fraction).toBeCloseTo(meeting(a, b, walls[wall])!, 9);
        expect(fraction).toBeGreaterThanOrEqual(crossings[i - 1]?.fraction ?? 0);
      });
      expect(index.blocks(a, b)).toBe(expected.length > 0);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('blocks a step through the very corner', () => {
  expect(createWallIndex(SHOEBOX.walls).blocks([0.1, 0.3], [-0.1, -0.3])).toBe(true);
});

it('lets a segment start on a wall, end on it, run along it or have no length', () => {
  const index = createWallIndex(SHOEBOX.walls);
  expect(index.blocks([0, 1], [6, 2])).toBe(false);
  expect(index.blocks([1, 0], [2, 0])).toBe(false);
  expect(index.blocks([1, 1], [1, 1])).toBe(false);
});
