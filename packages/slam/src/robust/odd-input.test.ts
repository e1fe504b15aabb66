import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createRobustTracker } from './robust-tracker';
import { PENTAGON } from './testing/rooms';

const range = fc.oneof(
  fc.integer({ min: -50, max: 900 }).map((centimetres) => centimetres / 100),
  fc.constantFrom(0, 2, 1e4),
);
const step = fc.record({
  elapsed: fc.constantFrom(0, 1e-6, 0.1, 0.1, 0.1, 2, 1e4),
  ranges: fc.tuple(fc.array(range, { maxLength: 4 }), fc.array(range, { maxLength: 4 })),
  distance: fc.option(fc.constantFrom(0, 0.1, -0.1, 50), { nil: undefined }),
  repeats: fc.constantFrom(1, 1, 6),
});

it('gives finite estimates with positive covariances for ranges and times that make no sense', () => {
  const situation = fc.record({
    steps: fc.array(step, { minLength: 10, maxLength: 25 }),
    paths: fc.constantFrom('direct' as const, 'multipath' as const),
    start: fc.constantFrom(undefined, [2, 3] as const, PENTAGON.anchors[0].position),
    floorPlan: fc.constantFrom(undefined, PENTAGON.floorPlan),
  });
  fc.assert(
    fc.property(situation, ({ steps, paths, start, floorPlan }) => {
      const { anchors } = PENTAGON;
      const tracker = createRobustTracker(
        { anchors, floorPlan, start, startHeading: 0 },
        { smoothing: true },
      );
      let time = 1.7e9;
      const estimates = steps.flatMap(({ elapsed, ranges, distance, repeats }) =>
        Array.from({ length: repeats }, () => {
          time += elapsed;
          const measurements = anchors.map(({ id }, i) => ({
            anchor: id,
            kind: 'ranges' as const,
            paths,
            ranges: ranges[i],
          }));
          return tracker.step({
            time,
            measurements,
            odometry: distance === undefined ? undefined : [{ time, distance, turn: 0.1 }],
          });
        }),
      );
      for (const { fix } of [...estimates, ...tracker.smooth()]) {
        if (!fix) continue;
        expect([...fix.position, ...fix.velocity, ...fix.covariance].every(Number.isFinite)).toBe(
          true,
        );
        expect(Math.min(fix.covariance[0], fix.covariance[2])).toBeGreaterThan(0);
      }
      expect(JSON.stringify(tracker.map())).not.toContain('null');
    }),
    { seed: 1, numRuns: 10, endOnFailure: true },
  );
});
