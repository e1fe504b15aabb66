import { expect, it } from 'vitest';
import { outline } from '../testing/rooms';
import { Barriers } from './barriers';

// prettier-ignore
const lRoom = outline([[0, 0], [4, 0], [4, 2], [2, 2], [2, 4], [0, 4]]);

it('slides a step along the wall that it meets', () => {
  const [x, y] = new Barriers(lRoom).stop([1, 0.1], [1.5, -0.2]);
  expect(x).toBeCloseTo(1.5, 9);
  expect(y).toBeCloseTo(0.01, 9);
});

it('lets a step cut a projecting corner, but not leave by a closed one', () => {
  const barriers = new Barriers(lRoom);
  expect(barriers.stop([2.1, 1.95], [1.95, 2.1])).toEqual([1.95, 2.1]);
  expect(barriers.stop([0.05, 0.04], [-0.05, -0.05])).toEqual([0.05, 0.04]);
});

it('lets the agent through a door', () => {
  expect(
    new Barriers([{ from: [0, 0], to: [4, 0], material: 'door' }]).stop([2, 1], [2, -1]),
  ).toEqual([2, -1]);
});
