import { createVisibility, createWallIndex, distance, type Point } from '@mint-uwb/geometry';
import { expect, it } from 'vitest';
import { EXAMPLE_SCENES } from './scenes/examples';
import { simulate } from './simulate';

it('repeats itself for a seed, and only for that seed', () => {
  const options = { duration: 0.2, people: 2, odometry: {}, planError: 0.01 };
  const run = (seed: number) => simulate(EXAMPLE_SCENES['l-room'], { ...options, seed });
  const first = run(1);
  const frames = [...first.frames];
  expect(frames.map(({ time, odometry }) => [time, odometry?.length])).toEqual([
    [0, undefined],
    [0.1, 1],
    [0.2, 1],
  ]);
  expect([...first.frames]).toEqual(frames);
  expect([...run(1).frames]).toEqual(frames);
  expect([...run(2).frames][0]).not.toEqual(frames[0]);
});

it('tells a tracker the drawn plan, and neither the true one nor the way', () => {
  const scene = EXAMPLE_SCENES['l-room'];
  const { setup, channel } = simulate(scene, { planError: 0.01, anchorError: 0.01 });
  expect(setup).toMatchObject({ floorPlan: scene.floorPlan, anchors: scene.anchors });
  expect(setup).not.toHaveProperty('waypoints');
  expect(channel.building.floorPlan).not.toEqual(scene.floorPlan);
});

it.each(Object.values(EXAMPLE_SCENES))('walks through no wall of the $title', (scene) => {
  const walls = createWallIndex(scene.floorPlan.walls);
  const { truth } = simulate(scene, { sway: 0.1 });
  expect(truth.slice(1).some((pose, i) => walls.blocks(truth[i].position, pose.position))).toBe(
    false,
  );
});

it("has the VAs of the thesis's Table 4.4 in the seminar room", () => {
  const { floorPlan, anchors } = EXAMPLE_SCENES['seminar-room'];
  const table: Point[][] = [
    [
      ...[11.05, 11.404, 11.348, -1.116, -1.106, -1.118].map((x): Point => [x, 7]),
      [0.5, -7],
      [0.5, 10.094],
    ],
    [
      ...[6.35, 6.704, 6.648, -5.816, -5.806, -5.81, -5.818].map((x): Point => [x, 2.3]),
      ...[-2.3, 15.048, 14.794].map((y): Point => [5.2, y]),
    ],
  ];
  anchors.forEach(({ position }, i) => {
    const { virtualAnchors } = createVisibility(floorPlan, position, { maxOrder: 1 });
    const missing = table[i].filter(
      (place) => !virtualAnchors.some((va) => distance(va.position, place) < 1e-6),
    );
    expect(missing).toEqual([]);
  });
});
