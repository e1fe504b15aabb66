import { createWallIndex, distance, distanceToWall, type Point } from '@mint-uwb/geometry';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { EXAMPLE_SCENES } from '../scenes/examples';
import { rms } from '../testing/measures';
import { createCrowd } from './crowd';
import { measureOdometry } from './odometry';
import { randomRoute } from './random-route';
import { walk } from './walk';

const CORNER: Point[] = [
  [0, 0],
  [2, 0],
  [2, 1],
];
const rounded = ({ position }: { position: Point }) => position.map((value) => +value.toFixed(6));

it('takes a sharp corner at the set speed and frame rate', () => {
  const poses = walk(CORNER, { speed: 2, frameInterval: 0.25, turnTime: 0 });
  expect(poses.map(rounded)).toEqual([
    [0, 0],
    [0.5, 0],
    [1, 0],
    [1.5, 0],
    [2, 0],
    [2, 0.5],
    [2, 1],
  ]);
  expect(poses[5].heading).toBeCloseTo(Math.PI / 2, 6);
  expect(poses[1].velocity[0]).toBeCloseTo(2, 6);
});

it('starts and ends at rest, and limits the acceleration between', () => {
  const poses = walk(CORNER, { speed: 1, turnTime: 1, frameInterval: 0.125 });
  expect([poses[0], poses.at(-1)!].map(rounded)).toEqual([
    [0, 0],
    [2, 1],
  ]);
  const changes = poses
    .slice(1)
    .map((pose, i) => distance(pose.velocity, poses[i].velocity) / 0.125);
  expect(Math.max(...changes)).toBeCloseTo(Math.SQRT2, 1);
});

it('stands for a pause and keeps its heading', () => {
  const poses = walk([[0, 0], { position: [0, 1], pause: 3, speed: 1 }, [1, 1]]);
  const standing = poses.filter(({ time }) => time > 1.55 && time < 3.95);
  expect(new Set(standing.map((pose) => String([rounded(pose), pose.heading])))).toEqual(
    new Set([String([0, 1, Math.PI / 2])]),
  );
});

it('sways by the set distance', () => {
  const poses = walk(
    [
      [0, 0],
      [6, 0],
    ],
    { sway: 0.2, turnTime: 0, frameInterval: 0.01 },
  );
  expect(Math.max(...poses.map(({ position }) => position[1]))).toBeCloseTo(0.2, 3);
});

it('fills a duration by going round a loop, or to and fro', () => {
  const options = { speed: 1, turnTime: 0, frameInterval: 1, duration: 5 };
  expect(
    walk(
      [
        [0, 0],
        [2, 0],
      ],
      options,
    ).map((pose) => rounded(pose)[0]),
  ).toEqual([0, 1, 2, 1, 0, 1]);
  const square = walk(
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [0, 0],
    ],
    options,
  );
  expect(rounded(square[5])).toEqual([1, 0]);
  expect(walk([[3, 3]], options).map(rounded)).toEqual(Array(6).fill([3, 3]));
});

it('refuses what cannot be walked', () => {
  expect(() => walk([])).toThrow(/waypoint/);
  expect(() => walk(CORNER, { speed: 0 })).toThrow(/speed/);
  expect(() => walk(CORNER, { frameInterval: 1e-9 })).toThrow(/limit/);
});

it('keeps random routes and crowds off the walls', () => {
  const { floorPlan, waypoints } = EXAMPLE_SCENES['seminar-room'];
  const walls = createWallIndex(floorPlan.walls);
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const way = walk(randomRoute(floorPlan, waypoints[0], { seed, length: 20 })).map(
        ({ position }) => position,
      );
      expect(way.length).toBeGreaterThan(250);
      const gaps = way.flatMap((point) =>
        floorPlan.walls.map((wall) => distanceToWall(point, wall)),
      );
      expect(Math.min(...gaps)).toBeGreaterThan(0.1);

      const crowd = createCrowd(floorPlan, waypoints[0], { seed, count: 1 });
      const stroll = Array.from({ length: 2000 }, (_, step) => crowd.at(step / 10)[0]);
      expect(stroll.slice(1).some((point, i) => walls.blocks(stroll[i], point))).toBe(false);
    }),
    { seed: 1, numRuns: 15 },
  );
});

it('gives odometry that reckons the walk, with the set errors', () => {
  const poses = walk(EXAMPLE_SCENES['l-room'].waypoints, { frameInterval: 0.02 });
  const steps = (options: object) =>
    poses.slice(1).map((pose, i) => measureOdometry(poses[i], pose, options));
  const exact = steps({ distanceNoise: 0, turnNoise: 0 });
  let [x, y] = poses[0].position;
  let { heading } = poses[0];
  for (const step of exact) {
    x += step.distance * Math.cos(heading + step.turn / 2);
    y += step.distance * Math.sin(heading + step.turn / 2);
    heading += step.turn;
  }
  expect(distance([x, y], poses.at(-1)!.position)).toBeLessThan(0.01);

  const noisy = steps({ turnNoise: 0.1, turnBias: 0.5 });
  const turnErrors = noisy.map(({ turn }, i) => turn - exact[i].turn - 0.5 * 0.02);
  expect(rms(turnErrors) / Math.sqrt(0.02)).toBeCloseTo(0.1, 2);
});
