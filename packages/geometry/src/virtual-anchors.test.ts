import { expect, it } from 'vitest';
import type { Point } from './floor-plan';
import { mirror, planBounds } from './points';
import { L_ROOM, polygon, SHOEBOX, wall } from './testing/rooms';
import { virtualAnchors } from './virtual-anchors';

it('mirrors in a slanted wall of either direction, and not in one of no length', () => {
  expect(mirror([3, 1], wall(0, 0, 2, 2))).toEqual([1, 3]);
  expect(mirror([3, 1], wall(2, 2, 0, 0))).toEqual([1, 3]);
  expect(mirror([3, 1], wall(2, 2, 2, 2))).toEqual([3, 1]);
});

it('bounds a plan with further points', () => {
  expect(planBounds(L_ROOM, [[-2, 1]])).toEqual({ min: [-2, 0], max: [8, 7] });
  expect(planBounds({ walls: [] })).toEqual({ min: [0, 0], max: [0, 0] });
});

it('gives the lattice of a shoebox, each image with its parent and wall', () => {
  const along = (n: number, size: number, place: number) =>
    n * size + (n % 2 ? size - place : place);
  const expected: string[] = [];
  for (let i = -4; i <= 4; i++) {
    for (let j = Math.abs(i) - 4; j <= 4 - Math.abs(i); j++) {
      expected.push(String([Math.abs(i) + Math.abs(j), along(i, 6, 1), along(j, 4, 1.5)]));
    }
  }
  const images = virtualAnchors(SHOEBOX, [1, 1.5], { maxOrder: 4 });
  expect(images.map(({ order, position }) => String([order, position])).sort()).toEqual(
    expected.sort(),
  );
  for (const image of images.slice(1)) {
    expect(images).toContain(image.parent);
    expect(mirror(image.parent!.position, SHOEBOX.walls[image.wall!])).toEqual(image.position);
  }
});

it('refuses an order at which the images would be too many', () => {
  const corners = Array.from({ length: 400 }, (_, i): Point => [
    Math.cos(i / 64),
    Math.sin(i / 64),
  ]);
  expect(() => virtualAnchors({ walls: polygon(...corners) }, [0.1, 0.2])).toThrow(/order 2/);
});
