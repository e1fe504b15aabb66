import type { Point, Wall } from '@mint-uwb/geometry';
import { expect, it } from 'vitest';
import { isAtDoorway } from './doorways';
import { suggestAnchors } from './suggest-anchors';

const box = (x0: number, y0: number, x1: number, y1: number): Wall[] => {
  const corners: Point[] = [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
  return corners.map((from, i) => ({ from, to: corners[(i + 1) % 4] }));
};
const upright = (y0: number, y1: number): Wall => ({ from: [5, y0], to: [5, y1] });
const SHELL = box(0, 0, 10, 5);

it.each([
  ['between two walls', [upright(0, 2), upright(3, 5)], [5, 2.5], true],
  ['just before it', [upright(0, 2), upright(3, 5)], [5.5, 2.5], true],
  ['a step further', [upright(0, 2), upright(3, 5)], [5.9, 2.5], false],
  ['beside it', [upright(0, 2), upright(3, 5)], [5.3, 1.5], false],
  ['in a thick wall', [...box(4.6, 0, 5.4, 2), ...box(4.6, 3, 5.4, 5)], [5, 2.5], true],
  ['against a crossing wall', [upright(0, 4)], [5, 4.5], true],
  ['in a wide passage', [upright(0, 1), upright(4, 5)], [5, 2.5], false],
  [
    'in a corridor behind a junction',
    [upright(0, 3.5), { from: [0, 3.5], to: [10, 3.5] }],
    [5, 4.2],
    false,
  ],
] as [string, Wall[], Point, boolean][])('tells a doorway: %s', (_, walls, point, expected) => {
  expect(isAtDoorway(point, [...SHELL, ...walls])).toBe(expected);
});

it('keeps an anchor out of the doorway from which it would see two rooms', () => {
  const walls = [...SHELL, upright(0, 2), upright(3, 5)];
  const pulse = { centerFrequency: 7e9, duration: 0.5e-9, rollOff: 0.5 };
  const [[x, y]] = suggestAnchors({ floorPlan: { walls }, anchors: [], pulse }, 1, { maxOrder: 1 });
  expect(Math.abs(x - 5) > 0.6 || Math.abs(y - 2.5) > 0.5).toBe(true);
});
