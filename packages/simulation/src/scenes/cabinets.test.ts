import { createWallIndex, distanceToWall, type Wall } from '@mint-uwb/geometry';
import { expect, it } from 'vitest';
import { createChannel } from '../channel/channel';
import { simulate } from '../simulate';
import { EXAMPLE_SCENES } from './examples';

const ROOM = EXAMPLE_SCENES['l-room'];

it('furniture reflects and shadows as a wall would', () => {
  const furniture: Wall[] = [{ from: [-1, 2], to: [1, 2], material: 'metal' }];
  const channel = createChannel({ anchors: [{ id: 'A', position: [-1.5, 0] }] }, { furniture });
  expect(channel.paths('A', [1.5, 0]).map(({ range, amplitude }) => [range, amplitude])).toEqual([
    [3, 1 / 3],
    [5, -1 / 5],
  ]);
  expect(channel.paths('A', [1.5, 4])).toEqual([]);
});

it.each([1, 2, 3])(
  'cabinets stand by the walls, off the way and out of the plan (seed %i)',
  (seed) => {
    const options = { seed, planError: 0.02, duration: 20 };
    const { setup, truth, channel } = simulate(ROOM, { ...options, cabinets: 5 });
    const bare = simulate(ROOM, options).channel.building.floorPlan.walls;
    const { walls } = channel.building.floorPlan;
    expect(setup.floorPlan).toEqual(ROOM.floorPlan);
    expect(walls.slice(0, bare.length)).toEqual(bare);
    const sides = walls.slice(bare.length);
    expect(sides).toHaveLength(20);
    sides.forEach((side, i) => {
      const others = walls.filter((_, k) => k < bare.length || (k - bare.length) >> 2 !== i >> 2);
      expect(createWallIndex(others).blocks(side.from, side.to)).toBe(false);
      expect(Math.min(...bare.map((wall) => distanceToWall(side.from, wall)))).toBeLessThan(0.64);
      expect(
        Math.min(...truth.map(({ position }) => distanceToWall(position, side))),
      ).toBeGreaterThan(0.27);
    });
  },
);

it('too many cabinets are refused', () => {
  expect(() => simulate(ROOM, { cabinets: 100 })).toThrow(/Only \d+ of 100 cabinets/);
  expect(() => simulate(ROOM, { cabinets: 0.5 })).toThrow('whole number');
});
