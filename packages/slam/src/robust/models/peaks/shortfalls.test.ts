import { expect, it } from 'vitest';
import type { Outcome } from './association';
import type { Scan } from './scan';
import { shortfallsOf } from './shortfalls';

/** Each link's paths are given by their probabilities, and are detected just that often. */
function asForecast(...links: number[][]) {
  const scans = links.map((_, id) => ({ hasDirect: true, receiver: { link: { anchor: { id } } } }));
  const outcomes = links.flatMap((paths, k) =>
    paths.map((p) => ({
      path: { scan: scans[k], missProbability: 1 - p, sighting: { source: { walls: [] } } },
      detected: p,
    })),
  );
  return shortfallsOf(scans as unknown as Scan[], outcomes as unknown as Outcome[]);
}

it('foresees the misses of an anchor whose reflections are faint', () => {
  const [faint, clear] = asForecast([1, 0.3, 0.3], [1, 1, 1]);
  expect(faint.missed).toBeCloseTo(2.5 - 1.18, 12);
  expect(faint.foreseen).toBeCloseTo(faint.missed + 0.118, 12);
  expect(clear.missed).toBe(0);
});

it('does not excuse a plan that predicts little of every anchor', () => {
  for (const { missed, foreseen } of asForecast([1], [1, 0.5]))
    expect(missed - foreseen!).toBeGreaterThan(0.8);
});
