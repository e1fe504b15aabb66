import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededNoise } from '../testing/seeded-noise';
import { rangeBancroft } from './bancroft';
import { fitRanges, trilaterate } from './least-squares';
import type { PointEstimate } from './point-estimate';
import { rlsUpdate } from './rls';

const points = (...xy: number[]) => xy.flatMap((x, i): Point[] => (i % 2 ? [] : [[x, xy[i + 1]]]));
const rangesTo = (target: Point, places: Point[], height = 0) =>
  places.map((from) => ({
    from,
    height,
    range: Math.hypot(distance(from, target), height),
    variance: 0.01,
  }));
const near = (point: Point, digits = 5) => point.map((value) => expect.closeTo(value, digits));
const SQUARE = points(0, 0, 6, 0, 6, 6, 0, 6);

describe('rangeBancroft', () => {
  it('gives a point and its mirror image for ranges from any straight line', () => {
    const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    const property = (angle: number, origin: number, along: number, aside: number) => {
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      const at = (u: number, v: number): Point => [origin + u * c - v * s, u * s + v * c];
      const solutions = rangeBancroft(
        rangesTo(at(along, aside), [at(0, 0), at(0.1, 0), at(0.25, 0)]),
      );
      expect(solutions).toContainEqual(near(at(along, aside), 4));
      expect(solutions).toContainEqual(near(at(along, -aside), 4));
    };
    const inputs = [between(0, 7), between(-1e3, 1e3), between(-15, 15), between(0.5, 15)] as const;
    fc.assert(fc.property(...inputs, property), { seed: 1 });
  });

  it('puts the true point first once the places span an area, heights included', () => {
    expect(rangeBancroft(rangesTo([9, -2], SQUARE.slice(1), 1.5))[0]).toEqual(near([9, -2]));
  });

  it('gives one point for circles that do not meet, and none for a single place', () => {
    const apart = points(0, 0, 4, 0).map((from) => ({ from, range: 1.9 }));
    expect(rangeBancroft(apart)).toEqual([[expect.closeTo(2), expect.closeTo(0)]]);
    expect(rangeBancroft(rangesTo([3, 3], points(1, 1, 1, 1)))).toEqual([]);
    expect(rangeBancroft([])).toEqual([]);
  });
});

describe('trilaterate', () => {
  it('has the closed-form covariance in the middle of a square', () => {
    const [fit] = trilaterate(rangesTo([3, 3], SQUARE));
    expect(fit.position).toEqual(near([3, 3]));
    expect(fit.covariance).toEqual([0.005, 0, 0.005].map((value) => expect.closeTo(value, 6)));
  });

  it('keeps both solutions of two ranges', () => {
    const fits = trilaterate(rangesTo([2, 3], SQUARE.slice(0, 2)));
    expect(fits.map(({ position }) => position[1]).sort()).toEqual(near([-3, 3]));
  });

  it('fits noisy ranges at least as well as a search on a grid', () => {
    const noise = seededNoise(2);
    for (let run = 0; run < 10; run++) {
      const exact = rangesTo([3 + 3 * noise(), 3 + 3 * noise()], SQUARE);
      const ranges = exact.map((r) => ({ ...r, range: r.range + 0.3 * noise() }));
      let least = Infinity;
      for (let x = -9; x < 15; x += 0.1) {
        for (let y = -9; y < 15; y += 0.1) {
          const squares = ranges.map(({ from, range }) => (range - distance(from, [x, y])) ** 2);
          least = Math.min(least, squares.reduce((a, b) => a + b) / 0.01);
        }
      }
      expect(trilaterate(ranges)[0].chiSquare).toBeLessThanOrEqual(least + 1e-3);
    }
  });
});

describe('fitRanges', () => {
  it('weighs a range against the prior, and keeps the prior across it', () => {
    const fit = fitRanges(rangesTo([5.2, 0], points(0, 0)), [5, 0], { priorVariance: 0.01 });
    expect(fit.position).toEqual(near([5.1, 0]));
    expect(fit.covariance).toEqual([0.005, 0, 0.01].map((value) => expect.closeTo(value, 8)));
  });
});

describe('rlsUpdate', () => {
  it('adds the information of the range to that of the estimate', () => {
    const prior: PointEstimate = { position: [3, 4], covariance: [2, 0.5, 1] };
    const { position, covariance } = rlsUpdate(prior, { from: [0, 0], range: 5.5, variance: 0.25 });
    const [a, b, d] = [1 / 1.75 + 0.36 * 4, -0.5 / 1.75 + 0.48 * 4, 2 / 1.75 + 0.64 * 4];
    const [xx, xy, yy] = [d, -b, a].map((value) => value / (a * d - b * b));
    expect(covariance).toEqual([xx, xy, yy].map((value) => expect.closeTo(value, 10)));
    expect(position).toEqual(
      near([3 + 2 * (0.6 * xx + 0.8 * xy), 4 + 2 * (0.6 * xy + 0.8 * yy)], 10),
    );
  });

  it('converges on a point from a poor start, along a curved walk', () => {
    const walk = Array.from({ length: 200 }, (_, i): Point => [
      3 * Math.cos(i / 10),
      3 * Math.sin(i / 10),
    ]);
    const start: PointEstimate = { position: [8.5, 1], covariance: [10, 0, 10] };
    const { position } = rangesTo([8, 2], walk, 1).reduce(rlsUpdate, start);
    expect(distance(position, [8, 2])).toBeLessThan(0.02);
  });
});
