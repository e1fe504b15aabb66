import type { Point } from '@mint-uwb/geometry';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { fitRanges } from '@mint-uwb/estimation';
import { describe, expect, it } from 'vitest';
import { JointFilter } from './joint-filter';
import { createSource } from './map/source';
import { resolveOptions } from './options';

const sourceAt = (position: Point) =>
  createSource({ id: 'VA', origin: 'plan' }, { position, covariance: [0.01, 0, 0.01] });
const startFilter = () =>
  new JointFilter(
    { position: [1, 1], covariance: [0.04, 0.01, 0.09] },
    resolveOptions({ map: 'refine' }),
  );
const covarianceOf = ({ state: { size, stride, covariance } }: JointFilter) =>
  new Matrix(
    Array.from({ length: size }, (_, i) => [...covariance.subarray(i * stride, i * stride + size)]),
  );

describe('JointFilter', () => {
  it('augments the state as (4.7) to (4.9) do with the Jacobians (4.21) and (4.26)', () => {
    const filter = startFilter();
    filter.predict(0.1);
    filter.update([{ source: sourceAt([5, 2]), range: 4.1, variance: 0.01, height: 0 }]);
    const p = covarianceOf(filter);

    const va: Point = [-3, 4];
    const ranges = [0, 1, 2, 3].map((i) => {
      const from: Point = [0.4 * i, 0.1 * i * i];
      return { from, range: Math.hypot(va[0] - from[0], va[1] - from[1]), variance: 0.04 };
    });
    const h = new Matrix(
      ranges.map(({ from, range }) => [(va[0] - from[0]) / range, (va[1] - from[1]) / range]),
    );
    const gz = pseudoInverse(h);
    const gx = gz.mmul(Matrix.zeros(4, 6).setSubMatrix(h.clone().neg(), 0, 0)).neg();
    const own = gx.mmul(p).mmul(gx.transpose()).add(gz.mmul(gz.transpose()).mul(0.04));
    const expected = Matrix.zeros(8, 8)
      .setSubMatrix(p, 0, 0)
      .setSubMatrix(gx.mmul(p), 6, 0)
      .setSubMatrix(gx.mmul(p).transpose(), 0, 6)
      .setSubMatrix(own, 6, 6);

    filter.augment(createSource({ id: 'new', origin: 'discovered' }, fitRanges(ranges, va)));
    expect(covarianceOf(filter).sub(expected).norm('frobenius')).toBeLessThan(1e-4);
  });

  it('keeps its state bounded, and a source that has left it keeps its correction', () => {
    const filter = startFilter();
    const sources = Array.from({ length: 130 }, (_, i) =>
      sourceAt([1 + 5 * Math.cos(i), 1 + 5 * Math.sin(i)]),
    );
    for (const source of sources)
      filter.update([{ source, range: 5.1, variance: 0.01, height: 0 }]);
    expect(filter.state.size).toBe(204);
    for (const {
      position: [x, y],
    } of sources)
      expect(Math.hypot(x - 1, y - 1)).toBeCloseTo(5.05, 1);
    expect(sources[0].covariance[0]).toBeLessThan(0.006);
  });
});
