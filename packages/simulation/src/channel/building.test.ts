import {
  createVisibility,
  distanceToWall,
  groupCollinear,
  type Point,
  type Wall,
} from '@mint-uwb/geometry';
import { expect, it } from 'vitest';
import { EXAMPLE_SCENES } from '../scenes/examples';
import { rms } from '../testing/measures';
import { erectBuilding } from './building';

const SEEDS = Array.from({ length: 150 }, (_, seed) => seed);
const L_ROOM = EXAMPLE_SCENES['l-room'];

it('moves walls and anchors by the set errors', () => {
  const buildings = SEEDS.map((seed) =>
    erectBuilding(L_ROOM, { seed, planError: 0.02, anchorError: 0.05 }),
  );
  const wallShifts = buildings.map(({ floorPlan }) => distanceToWall([4.5, 0], floorPlan.walls[0]));
  expect(rms(wallShifts) / 0.02).toBeCloseTo(1, 0.5);
  expect(rms(buildings.map(({ anchors }) => anchors[0].position[0] - 1.2)) / 0.05).toBeCloseTo(
    1,
    0.5,
  );
});

it('keeps collinear pieces on one line, and the room closed', () => {
  const scene = EXAMPLE_SCENES['seminar-room'];
  const { walls } = erectBuilding(scene, { planError: 0.03 }).floorPlan;
  expect(walls).not.toEqual(scene.floorPlan.walls);
  expect(groupCollinear(walls)).toHaveLength(groupCollinear(scene.floorPlan.walls).length);
  walls.slice(0, 27).forEach((wall, i) => expect(wall.to).toEqual(walls[i + 1].from));
});

it('keeps a partition butted against its wall', () => {
  const partition: Wall = { from: [2, 0], to: [2, 2] };
  const setup = { ...L_ROOM, floorPlan: { walls: [...L_ROOM.floorPlan.walls, partition] } };
  const { walls } = erectBuilding(setup, { planError: 0.03 }).floorPlan;
  expect(distanceToWall(walls[6].from, walls[0])).toBeLessThan(1e-9);
});

it('never leaves an anchor behind the wall on which it hangs', () => {
  const setup = { ...L_ROOM, anchors: [{ id: 'A', position: [0.005, 3] as Point }] };
  for (const seed of SEEDS.slice(0, 20)) {
    const { floorPlan, anchors } = erectBuilding(setup, {
      seed,
      planError: 0.02,
      anchorError: 0.02,
    });
    expect(
      createVisibility(floorPlan, anchors[0].position, { maxOrder: 0 }).visibleAt([2, 2]),
    ).toEqual([0]);
  }
});
