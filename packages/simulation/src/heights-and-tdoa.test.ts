import type { Point } from '@mint-uwb/geometry';
import type { Frame, RangeSet } from '@mint-uwb/signal';
import { describe, expect, it } from 'vitest';
import { createChannel } from './channel/channel';
import { simulate } from './simulate';

const PLACES = [
  [0, 0, 2.5],
  [8, 0, 0.4],
  [8, 6, 2.5],
];
const anchors = PLACES.map(([x, y, height], i) => ({
  id: `A${i}`,
  position: [x, y] as Point,
  height,
}));
const waypoints: Point[] = [
  [1, 1],
  [7, 4],
];
const SCENE = { anchors, waypoints, agentHeight: 1 };
const EXACT = { sigma: 0, detectionProbability: 1 };

const rangeTo = (anchor: number, [x, y]: Point, z: number) =>
  Math.hypot(x - PLACES[anchor][0], y - PLACES[anchor][1], z - PLACES[anchor][2]);
const rangeIn = (frame: Frame, anchor: number) =>
  (frame.measurements[anchor] as RangeSet).ranges[0];
const meanProduct = (pairs: number[][]) =>
  pairs.reduce((sum, [a, b]) => sum + a * b, 0) / pairs.length;

describe('a height that changes', () => {
  const options = { heightRange: [0.5, 2], heightPeriod: 4 } as const;

  it('sweeps its range, and gives the ranges of three dimensions', () => {
    const { truth, frames } = simulate(SCENE, {
      ...options,
      measurement: 'direct-ranges',
      ranging: EXACT,
    });
    expect([0, 10, 30].map((frame) => truth[frame].height)).toEqual([1.25, 2, 0.5]);
    [...frames].forEach((frame, n) =>
      expect(rangeIn(frame, 1)).toBeCloseTo(rangeTo(1, truth[n].position, truth[n].height!), 9),
    );
  });

  it('gives the response, echoes and all, of an agent that is always at that height', () => {
    const at = (agentHeight: number) =>
      createChannel({ anchors, agentHeight }, { ceilingHeight: 3 });
    expect(at(1).frame(0, [2, 3], { height: 1.8 })).toEqual(at(1.8).frame(0, [2, 3]));
  });

  it('is told as its middle, or withheld', () => {
    expect(simulate(SCENE, options).setup.agentHeight).toBe(1.25);
    const { setup, truth } = simulate(SCENE, { hideHeight: true });
    expect([setup.agentHeight, truth[5].height]).toEqual([undefined, 1]);
    expect(simulate(SCENE).truth[5]).not.toHaveProperty('height');
  });

  it.each([
    [SCENE, { heightRange: [2, 1] }, /low to high/],
    [SCENE, { heightRange: [1, 3.2], ceilingHeight: 3 }, /ceiling/],
    [{ anchors, waypoints }, { hideHeight: true }, /agentHeight/],
    [{ ...SCENE, anchors: [{ id: 'B', position: waypoints[0] }] }, options, /"B" needs a height/],
  ] as const)('is refused where it makes no sense: %#', (scene, given, message) => {
    expect(() => simulate(scene, given)).toThrow(message);
  });
});

describe('TDoA', () => {
  it('is the distance to the second anchor less that to the first that hears', () => {
    const channel = createChannel(SCENE, { measurement: 'tdoa', ranging: EXACT });
    const difference = expect.closeTo(rangeTo(2, [2, 3], 1) - rangeTo(1, [2, 3], 1), 9);
    expect(channel.frame(0, [2, 3], { silent: ['A0'] })).toEqual({
      time: 0,
      measurements: [],
      differences: [{ anchors: ['A1', 'A2'], difference }],
    });
  });

  it("shares the common anchor's error: the covariance is sigma² [2 1; 1 2]", () => {
    const ranging = { ...EXACT, sigma: 0.1 };
    const channel = createChannel(SCENE, { measurement: 'tdoa', ranging });
    const errors = Array.from({ length: 2000 }, (_, time) =>
      channel
        .frame(time, [2, 3])
        .differences!.map(
          ({ difference }, i) => difference - rangeTo(i + 1, [2, 3], 1) + rangeTo(0, [2, 3], 1),
        ),
    );
    expect(meanProduct(errors.map(([a]) => [a, a])) / 0.02).toBeCloseTo(1, 1);
    expect(meanProduct(errors) / 0.02).toBeCloseTo(0.5, 1);
  });

  it('needs two anchors', () => {
    expect(() => createChannel({ anchors: [anchors[0]] }, { measurement: 'tdoa' })).toThrow(/two/);
  });
});

it("lets a link's error drift with the place, not with the time, and apart from other links", () => {
  const ranging = { ...EXACT, drift: 0.1, driftLength: 2 };
  const errors = Array.from({ length: 30 }).flatMap((_, seed) => {
    const channel = createChannel(SCENE, { seed, measurement: 'direct-ranges', ranging });
    const error = (anchor: number, time: number, place: Point) =>
      (rangeIn(channel.frame(time, place), anchor) - rangeTo(anchor, place, 1)) / 0.1;
    return Array.from({ length: 20 }, (_, i) => 5 * i).map((y) => [
      error(0, 0, [2, y]),
      error(0, 9, [2, y]),
      error(0, 0, [4, y]),
      error(1, 0, [2, y]),
    ]);
  });
  [1, 1, Math.exp(-0.5), 0].forEach((expected, i) => {
    const covariance = meanProduct(errors.map((row) => [row[0], row[i]]));
    expect(Math.abs(covariance - expected)).toBeLessThan(0.12);
  });
});
