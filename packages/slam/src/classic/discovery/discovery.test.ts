import { distance, mirror } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import { EXAMPLE_SCENES } from '@mint-uwb/simulation';
import type { SimulationOptions } from '@mint-uwb/simulation';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { errorQuantile, record } from '../../testing/runs';
import { createClassicTracker } from '../classic-tracker';
import { resolveOptions } from '../options';
import type { ClassicOptions } from '../options';
import { Discovery } from './discovery';

const room = EXAMPLE_SCENES['l-room'];
const [south, ...rest] = room.floorPlan.walls;
const west = rest.pop()!;
const withheld = room.anchors.flatMap(({ id, position }) =>
  [south, west].map((wall) => ({ anchor: id, position: mirror(position, wall) })),
);

const TABLE_4_1: ClassicOptions = {
  map: 'discover',
  maxSpeed: 0.9,
  rangeSigma: Math.sqrt(0.0025),
  cutoff: 0.1,
  startSigma: Math.sqrt(0.05),
  maxOrder: 1,
  maxPaths: 15,
  varianceEstimation: false,
};

/** Section 4.3 of the thesis: first-order paths in white noise, with two walls left out of the plan. */
function explore(waypoints: Point[], simulation: SimulationOptions, options = TABLE_4_1) {
  const { setup, frames, truth } = record(
    { ...room, waypoints },
    {
      speed: 0.2,
      frameInterval: 0.3,
      turnTime: 2,
      maxOrder: 1,
      diffuseLevel: -Infinity,
      ...simulation,
    },
  );
  const tracker = createClassicTracker({ ...setup, floorPlan: { walls: rest } }, options);
  const estimates = frames.map((frame) => tracker.step(frame));
  const found = tracker.map().virtualAnchors.filter(({ origin }) => origin === 'discovered');
  const gapTo = (a: (typeof withheld)[0], others: typeof withheld) =>
    Math.min(
      ...others.filter((b) => b.anchor === a.anchor).map((b) => distance(a.position, b.position)),
    );
  return {
    tracker,
    found,
    error: errorQuantile(estimates, truth),
    missing: withheld.filter((va) => gapTo(va, found) > 0.1),
    ghosts: found.filter((va) => gapTo(va, withheld) > 0.3),
  };
}

const ROUND_THE_CORNER: Point[] = [
  [8, 2.6],
  [2.4, 2.6],
  [2.4, 6.8],
];
const WAVY = { sway: 0.2, swayLength: 2.8 };

describe('discovery in the L room, with four first-order VAs withheld', () => {
  it.each([1, 2])('finds all four on a wavy walk (seed %d)', (seed) => {
    const { missing, ghosts, error } = explore(ROUND_THE_CORNER, { seed, ...WAVY });
    expect(missing).toEqual([]);
    expect(ghosts).toEqual([]);
    expect(error).toBeLessThan(0.05);
  });

  it.each([2.2, 2.4, 3.6])('promotes no mirror image on a straight walk along x = %d', (x) => {
    const { ghosts, missing, error } = explore(
      [
        [x, 1],
        [x, 6.8],
      ],
      {},
    );
    expect(ghosts).toEqual([]);
    expect(missing.length).toBeGreaterThan(2);
    expect(error).toBeLessThan(0.1);
  });

  it('promotes no mirror image when two straight stretches meet', () => {
    const { found, ghosts } = explore(ROUND_THE_CORNER, {});
    expect(found.length).toBeGreaterThan(0);
    expect(ghosts).toEqual([]);
  });

  it('estimates the SINR of a discovered VA, and reports its path as a straight ray', () => {
    const { tracker, found } = explore(
      ROUND_THE_CORNER,
      { ...WAVY, speed: 0.15 },
      { ...TABLE_4_1, varianceEstimation: true },
    );
    expect(found.filter(({ sinr = 0 }) => sinr > 10).length).toBeGreaterThan(1);
    const paths = tracker.links().flatMap(({ expected }) => expected);
    const free = paths.filter(({ origin }) => origin === 'discovered');
    expect(free).toHaveLength(found.length);
    for (const { order, ray, position } of free)
      expect([order, ray.slice(1)]).toEqual([undefined, [position]]);
  });

  it('finds nothing when it is only to refine', () => {
    expect(explore(ROUND_THE_CORNER, WAVY, { ...TABLE_4_1, map: 'refine' }).found).toEqual([]);
  });
});

describe('Discovery', () => {
  it('waits through a straight walk of any length, and takes the true side after a turn', () => {
    const between = (min: number, max: number) =>
      fc.integer({ min: 10 * min, max: 10 * max }).map((dm) => dm / 10);
    const noises = fc.array(fc.integer({ min: -10, max: 10 }), { minLength: 31, maxLength: 31 });
    const property = (x: number, y: number, side: number, steps: number, noise: number[]) => {
      const discovery = new Discovery(0.5, resolveOptions({}));
      const va: Point = [x, side * y];
      const visit = (place: Point, i: number) =>
        discovery.add(place, [Math.hypot(distance(place, va), 0.5) + noise[i % 31] / 1000]);
      const straight = Array.from({ length: steps }, (_, i): Point => [(i - steps) * 0.05, 0]);
      const turned = Array.from({ length: 40 }, (_, i): Point => [0, i * 0.05]);
      expect(straight.flatMap(visit)).toEqual([]);
      const [found] = turned.flatMap(visit);
      expect(distance(found.position, va)).toBeLessThan(0.1);
    };
    const inputs = [
      between(-5, 2),
      between(4, 9),
      fc.constantFrom(-1, 1),
      fc.integer({ min: 60, max: 400 }),
      noises,
    ] as const;
    fc.assert(fc.property(...inputs, property), { seed: 1, numRuns: 20 });
  });
});
