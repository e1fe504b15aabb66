import { distance, mirror } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import { SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { Frame, ImpulseResponse } from '@mint-uwb/signal';
import { EXAMPLE_SCENES } from '@mint-uwb/simulation';
import { describe, expect, it } from 'vitest';
import { errorQuantile, record } from '../testing/runs';
import type { TrackerSetup } from '../tracker';
import { createClassicTracker } from './classic-tracker';
import type { ClassicOptions } from './options';

const room = EXAMPLE_SCENES['seminar-room'];
const waypoints: Point[] = [
  [1.6, 1.4],
  [3.8, 1.6],
  [3.9, 5.5],
  [1.8, 5.8],
];
const { setup, frames, truth } = record({ ...room, waypoints });

function run(given: TrackerSetup, input: readonly Frame[], options: ClassicOptions = {}) {
  const tracker = createClassicTracker(given, options);
  return { tracker, estimates: input.map((frame) => tracker.step(frame)) };
}

/** Exact direct ranges from a position. */
const rangesAt = (
  time: number,
  position: Point,
  anchors: TrackerSetup['anchors'],
  paths: 'direct' | 'multipath' = 'direct',
): Frame => ({
  time,
  measurements: anchors.map(({ id, position: from }) => ({
    anchor: id,
    kind: 'ranges',
    paths,
    ranges: [distance(from!, position)],
  })),
});
const TRIANGLE: TrackerSetup['anchors'] = [
  { id: 'A1', position: [0, 0] },
  { id: 'A2', position: [6, 0] },
  { id: 'A3', position: [0, 5] },
];

describe('variance estimation', () => {
  const sigmasOf = ({ tracker }: ReturnType<typeof run>) =>
    tracker
      .links()
      .flatMap(({ expected }) => expected.flatMap(({ match }) => match?.rangeSigma ?? []));

  it('trusts steady paths more, and tracks better for it', () => {
    const estimated = run(setup, frames);
    const constant = run(setup, frames, { varianceEstimation: false });
    expect(new Set(sigmasOf(constant))).toEqual(new Set([0.07]));
    expect(Math.min(...sigmasOf(estimated))).toBeLessThan(0.02);
    expect(Math.max(...sigmasOf(estimated))).toBeLessThanOrEqual(Math.sqrt(10 * 0.07 ** 2));
    expect(errorQuantile(estimated.estimates, truth)).toBeLessThan(
      errorQuantile(constant.estimates, truth),
    );
  });
});

describe('re-localisation', () => {
  it('moves the VAs of a misplaced wall back to where they are', () => {
    const lRoom = EXAMPLE_SCENES['l-room'];
    const [south, ...others] = lRoom.floorPlan.walls;
    const walk = record({ ...lRoom, waypoints: lRoom.waypoints.slice(5, 9) });
    const drawn = { ...south, from: [0, 0.04], to: [9, 0.04] } as const;
    const misled = { ...walk.setup, floorPlan: { walls: [drawn, ...others] } };
    const errorOf = (map: ClassicOptions['map']) => {
      const { virtualAnchors } = run(misled, walk.frames, { map }).tracker.map();
      const image = virtualAnchors.find(
        ({ anchor, walls }) => anchor === 'A2' && String(walls) === '0',
      );
      return distance(image!.position, mirror(lRoom.anchors[1].position, south));
    };
    expect(errorOf('fixed')).toBeCloseTo(0.08);
    expect(errorOf('refine')).toBeLessThan(0.04);
  });
});

describe('the first fix', () => {
  it('lets the plan choose between the two solutions of two anchors', () => {
    const { estimates } = run({ ...setup, start: undefined }, frames.slice(0, 20));
    expect(errorQuantile(estimates, truth)).toBeLessThan(0.06);
  });

  it('gathers ranges from anchors that are polled in turn', () => {
    const input = TRIANGLE.map((anchor, i) => rangesAt(0.05 * i, [2, 3], [anchor]));
    const { estimates } = run({ anchors: TRIANGLE }, input);
    expect(estimates.map(({ status }) => status)).toEqual(['searching', 'searching', 'tracking']);
    expect(estimates.flatMap(({ warnings }) => warnings)).toEqual([]);
    expect(distance(estimates[2].fix!.position, [2, 3])).toBeLessThan(1e-3);
  });

  it.each([
    [1, /at least two places/],
    [2, /two mirrored positions/],
  ])('says once why %d anchors and no plan give none', (count, reason) => {
    const anchors = TRIANGLE.slice(0, count);
    const { tracker, estimates } = run(
      { anchors },
      [0, 1, 2].map((t) => rangesAt(t, [2, 3], anchors)),
      { smoothing: true },
    );
    expect(estimates.flatMap(({ warnings }) => warnings)).toEqual([
      { kind: 'no-fix', message: expect.stringMatching(reason) },
    ]);
    expect(estimates.filter(({ fix, status }) => fix || status !== 'searching')).toEqual([]);
    expect(tracker.smooth()).toEqual(estimates);
    expect(tracker.links()[0]).toMatchObject({
      measured: [{ range: Math.sqrt(13) }],
      expected: [],
    });
  });
});

describe('labelled ranges', () => {
  it('need no cut-off, and pull the track back from far off', () => {
    const input = Array.from({ length: 40 }, (_, i) => rangesAt(0.1 * i, [2, 3], TRIANGLE));
    const { estimates } = run({ anchors: TRIANGLE, start: [4, 1] }, input);
    expect(distance(estimates[39].fix!.position, [2, 3])).toBeLessThan(0.01);
  });

  it('put the first peak of a response at the range that its radio reports', () => {
    const walk = record(
      { ...room, waypoints: waypoints.slice(0, 2) },
      { measurement: 'impulse-response' },
    );
    const input = walk.frames.map(({ time, measurements }, i) => ({
      time,
      measurements: measurements.map((m) => ({
        ...(m as ImpulseResponse & { anchor: string }),
        startDelay: 0.12 / SPEED_OF_LIGHT,
        directRange: walk.channel.paths(m.anchor, walk.truth[i].position)[0].range,
      })),
    }));
    const { tracker, estimates } = run(walk.setup, input);
    expect(errorQuantile(estimates, walk.truth)).toBeLessThan(0.05);
    const [direct, ...reflections] = tracker.links()[1].expected;
    expect(direct).toMatchObject({ order: 0, match: { index: 0, rangeSigma: 0.07 } });
    expect(
      reflections.filter(({ match }) => Math.abs(match?.residual ?? 1) < 0.03).length,
    ).toBeGreaterThan(1);
  });
});

describe('walls', () => {
  it.each([
    ['concrete', false],
    ['door', true],
  ] as const)('of %s let a coasting track through: %s', (material, passes) => {
    const floorPlan = { walls: [{ from: [3, 1], to: [3, 4], material }] } as const;
    const input = Array.from({ length: 60 }, (_, i) =>
      rangesAt(0.1 * i, [1 + 0.05 * i, 2], i < 20 ? TRIANGLE : []),
    );
    const { estimates } = run({ anchors: TRIANGLE, floorPlan, start: [1, 2] }, input);
    expect(estimates[59].fix!.position[0] > 3).toBe(passes);
  });
});

describe('status', () => {
  it('is lost when the signal comes from somewhere else', () => {
    const { estimates } = run({ ...setup, start: [3.3, 6.3] }, frames.slice(0, 20));
    expect(estimates[19].status).toBe('lost');
  });
});

describe('settings', () => {
  it.each<[ClassicOptions, RegExp]>([
    [{ cutoff: 0 }, /cutoff must be a positive number, not 0/],
    [{ maxPaths: 2.5 }, /maxPaths must be a whole number/],
    [{ threshold: 1 }, /threshold must be below 1/],
    [{ sinrWindow: { minDistance: 2 } }, /minDistance \(2\) must not exceed .*\(1\)/],
    [{ discovery: { groupSize: 1 } }, /discovery.groupSize/],
  ])('refuses %j', (options, message) => {
    expect(() => createClassicTracker(setup, options)).toThrow(message);
  });

  it('refuses an anchor without a position', () => {
    expect(() => createClassicTracker({ anchors: [{ id: 'B' }] })).toThrow(
      /anchor "B" has no position/,
    );
  });
});
