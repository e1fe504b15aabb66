import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { associate } from './associate';

function leastCost([first, ...rest]: number[], measured: number[], cutoff: number): number {
  if (first === undefined) return 0;
  const costs = measured.map(
    (range, i) =>
      Math.min(cutoff, Math.abs(first - range)) + leastCost(rest, measured.toSpliced(i, 1), cutoff),
  );
  return Math.min(cutoff + leastCost(rest, measured, cutoff), ...costs);
}

describe('associate', () => {
  it('gives up the nearest pair where that lets two match', () => {
    expect(associate([5, 5.1], [5.17, 5.06], 0.15)).toEqual([
      { expected: 0, measured: 1 },
      { expected: 1, measured: 0 },
    ]);
  });

  it('leaves out a pair at the cut-off, and takes empty lists', () => {
    expect(associate([1], [1.25], 0.25)).toEqual([]);
    expect(associate([], [1], 0.25)).toEqual([]);
    expect(associate([1], [], 0.25)).toEqual([]);
  });

  it('is one to one, and as cheap as the best of all assignments', () => {
    const ranges = fc.array(
      fc.nat(100).map((cm) => cm / 100),
      { maxLength: 5 },
    );
    const property = (expected: number[], measured: number[]) => {
      const matches = associate(expected, measured, 0.15);
      expect(new Set(matches.map((m) => m.expected)).size).toBe(matches.length);
      expect(new Set(matches.map((m) => m.measured)).size).toBe(matches.length);
      const cost = matches.reduce(
        (sum, m) => sum + Math.abs(expected[m.expected] - measured[m.measured]),
        0.15 * (expected.length - matches.length),
      );
      expect(cost).toBeCloseTo(leastCost(expected, measured, 0.15), 10);
    };
    fc.assert(fc.property(ranges, ranges, property), { seed: 1, numRuns: 300 });
  });
});
