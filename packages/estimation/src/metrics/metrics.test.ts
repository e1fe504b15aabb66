import type { Point } from '@mint-uwb/geometry';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { errorCdf, errorQuantiles } from './error-distribution';
import { ospa } from './ospa';

describe('errorQuantiles', () => {
  it('interpolates between the sorted errors', () => {
    expect(errorQuantiles([10, 2, 4, 1, 3], [0, 0.5, 0.875, 1])).toEqual([1, 3, 7, 10]);
  });

  it('lets frames without an estimate count as infinite', () => {
    const errors = [1, 2, 3, Infinity, Infinity];
    expect(errorQuantiles(errors, [0.5, 0.6, 0.9])).toEqual([3, Infinity, Infinity]);
  });

  it('refuses no errors, NaN, and a share in per cent', () => {
    expect(() => errorQuantiles([], [0.5])).toThrow(/at least one/);
    expect(() => errorQuantiles([1, NaN, 2], [0.5])).toThrow(/NaN/);
    expect(() => errorQuantiles([1], [90])).toThrow(/from 0 to 1/);
  });
});

describe('errorCdf', () => {
  it('makes one step of equal errors', () => {
    expect(errorCdf([2, 1, 2, 10])).toEqual([
      { error: 1, share: 0.25 },
      { error: 2, share: 0.75 },
      { error: 10, share: 1 },
    ]);
  });
});

describe('ospa', () => {
  const onAxis = (...xs: number[]) => xs.map((x): Point => [x, 0]);

  it('charges the cut-off for each point without a partner', () => {
    expect(ospa([], [])).toBe(0);
    expect(ospa(onAxis(1), [], { cutoff: 2 })).toBe(2);
    expect(ospa(onAxis(0, 5), onAxis(5.3))).toBeCloseTo((0.3 + 1) / 2);
    expect(ospa(onAxis(0, 5), onAxis(5.3, 0.4), { order: 2 })).toBeCloseTo(0.5 / Math.SQRT2);
  });

  it('is a metric', () => {
    const coordinate = fc.nat(30).map((dm) => dm / 10);
    const set = fc.array(fc.tuple(coordinate, coordinate), { maxLength: 5 });
    const property = (a: Point[], b: Point[], c: Point[]) => {
      expect(ospa(a, a.toReversed())).toBe(0);
      expect(ospa(a, b)).toBeCloseTo(ospa(b, a), 12);
      expect(ospa(a, c)).toBeLessThanOrEqual(ospa(a, b) + ospa(b, c) + 1e-12);
    };
    fc.assert(fc.property(set, set, set, property), { seed: 1 });
  });
});
