import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { associationProbabilities } from './association-probabilities';
import type { WeightedPair } from './association-probabilities';
import { rangeErrorDensity, searchPosition } from './position-search';

/** Sums over every matching. */
function bruteForce(pairs: readonly WeightedPair[]) {
  const sums = pairs.map(() => 0);
  let total = 0;
  for (let mask = 0; mask < 1 << pairs.length; mask++) {
    const chosen = pairs.filter((_, i) => mask & (1 << i));
    if (
      (['expected', 'measured'] as const).some(
        (key) => new Set(chosen.map((pair) => pair[key])).size < chosen.length,
      )
    )
      continue;
    const weight = chosen.reduce((product, { ratio }) => product * ratio, 1);
    total += weight;
    pairs.forEach((_, i) => (sums[i] += mask & (1 << i) ? weight : 0));
  }
  return sums.map((sum) => sum / total);
}

describe('associationProbabilities', () => {
  it('is exact for a chain of overlapping pairs', () => {
    fc.assert(
      fc.property(
        fc.array(fc.double({ min: 0.01, max: 200, noNaN: true }), { maxLength: 8 }),
        (ratios) => {
          const pairs = ratios.map((ratio, i) => ({
            expected: i >> 1,
            measured: (i + 1) >> 1,
            ratio,
          }));
          const exact = bruteForce(pairs);
          associationProbabilities(pairs).forEach((probability, i) =>
            expect(probability).toBeCloseTo(exact[i], 2),
          );
        },
      ),
      { seed: 1, numRuns: 50 },
    );
  });
});

describe('searchPosition', () => {
  const cue = (x: number, y: number, ranges: number[]) => ({
    x,
    y,
    heightSquared: 0,
    scale: 1,
    offset: 0,
    missProbability: 0.1,
    options: ranges.map((range) => ({ range, variance: 0.02 ** 2, weight: 2 })),
  });
  const prior = { x: 0, y: 0, xx: 0.04, xy: 0, yy: 0.04, logWeight: 0 };
  const cues = [
    cue(-20, 0, [19.8, 20.15]),
    cue(0, -20, [19.9, 20.25]),
    cue(12, 16, [Math.hypot(11.85, 16.1), 19.7]),
  ];

  it('picks the position on which the most ranges agree', () => {
    const [best] = searchPosition(prior, cues);
    expect(Math.hypot(best.x - 0.15, best.y + 0.1)).toBeLessThan(0.005);
  });

  it('has the evidence of an integral over a grid', () => {
    let integral = 0;
    for (let x = -1; x < 1; x += 0.01) {
      for (let y = -1; y < 1; y += 0.01) {
        const factors = cues.map(({ options, ...source }) =>
          options.reduce(
            (sum, { range, variance, weight }) =>
              sum +
              weight * rangeErrorDensity(range - Math.hypot(x - source.x, y - source.y), variance),
            0.1,
          ),
        );
        integral +=
          (factors.reduce((a, b) => a * b) * Math.exp(-(x * x + y * y) / 0.08) * 1e-4) /
          (2 * Math.PI * 0.04);
      }
    }
    const found = searchPosition(prior, cues).reduce(
      (sum, { logWeight }) => sum + Math.exp(logWeight),
      0,
    );
    expect(Math.abs(Math.log(found / integral))).toBeLessThan(0.25);
  });
});

it('lets one peak serve only one of two paths', () => {
  const peak = { range: 5, variance: 0.01, weight: 10 };
  const cue = { heightSquared: 0, scale: 1, offset: 0, missProbability: 0.1 };
  const prior = { x: 0, y: 0, xx: 0.01, xy: 0, yy: 0.01, logWeight: 0 };
  const search = (first: object, second: object) =>
    searchPosition(prior, [
      { ...cue, x: 5, y: 0, options: [{ ...peak, ...first }] },
      { ...cue, x: 0, y: 5, options: [{ ...peak, ...second }] },
    ])[0];
  const match = 10 * rangeErrorDensity(0, 0.02);
  const shared = search({ peak: 1 }, { peak: 1 });
  expect(shared.logWeight).toBeCloseTo(Math.log(0.1 * 0.1 + 2 * 0.1 * match), 2);
  // Each path has it with a probability of a half, and a sure match would halve its axis's variance.
  expect([shared.xx, shared.yy]).toEqual([expect.closeTo(0.0075, 3), expect.closeTo(0.0075, 3)]);
  expect(search({ peak: 1 }, { peak: 2 }).logWeight).toBeCloseTo(2 * Math.log(0.1 + match), 2);
});
