import fc from 'fast-check';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { seededNoise } from '../testing/seeded-noise';
import { predictConstantVelocity } from './constant-velocity';
import { GaussianState } from './gaussian-state';
import { updateWithRanges } from './range-update';
import type { RangeObservation } from './range-update';

const meanOf = (state: GaussianState) => [...state.mean.subarray(0, state.size)];
const covarianceOf = ({ size, stride, covariance }: GaussianState) =>
  new Matrix(size, size).apply(function (this: Matrix, i, j) {
    this.set(i, j, covariance[i * stride + j]);
  });

/** Fully correlated, and grown so that its stride exceeds its size. */
function randomState(size: number, seed: number) {
  const noise = seededNoise(seed);
  const root = Matrix.rand(size + 1, size + 1, { random: noise });
  const state = new GaussianState([], []);
  const mean = Array.from({ length: size + 1 }, () => 5 * noise());
  state.append(mean, root.mmul(root.transpose()).to1DArray());
  state.remove(size, 1);
  return state;
}

function expectState(state: GaussianState, mean: number[], covariance: Matrix, digits = 8) {
  expect(meanOf(state)).toEqual(mean.map((value) => expect.closeTo(value, digits)));
  expect(covarianceOf(state).sub(covariance).norm('frobenius')).toBeLessThan(10 ** -digits);
}

describe('GaussianState', () => {
  it('gives the variance of a sparse row, and returns it with the noise from an update', () => {
    const state = randomState(6, 1);
    const row = Matrix.rowVector([0, 2, 0, 0, -0.5, 0]);
    const variance = row.mmul(covarianceOf(state)).mmul(row.transpose()).get(0, 0);
    expect(state.predictedVariance([4, 1], [-0.5, 2])).toBeCloseTo(variance, 10);
    expect(state.update([4, 1], [-0.5, 2], 0.3, 0.25)).toBeCloseTo(variance + 0.25, 10);
  });

  it('appends entries with their cross-covariances, and removes any of them', () => {
    const state = new GaussianState([1, 2], [4, 9]);
    expect(state.append([3, 4], [5, 1, 1, 6], [0.1, 0.2, 0.3, 0.4])).toBe(2);
    expect(state.append([7], [8])).toBe(4);
    state.remove(1, 2);
    expect(meanOf(state)).toEqual([1, 4, 7]);
    expect(covarianceOf(state).to2DArray()).toEqual([
      [4, 0.3, 0],
      [0.3, 6, 0],
      [0, 0, 8],
    ]);
  });

  it('leaves no old correlation behind for a new entry', () => {
    const state = randomState(3, 2);
    state.append([0], [1]);
    expect(covarianceOf(state).getRow(3)).toEqual([0, 0, 0, 1]);
  });

  it('clones into a state of its own', () => {
    const state = randomState(4, 3);
    const [mean, covariance] = [meanOf(state), covarianceOf(state)];
    const copy = state.clone();
    state.update([0], [1], 1, 0.1);
    expectState(copy, mean, covariance);
    copy.update([0], [1], 1, 0.1);
    expectState(copy, meanOf(state), covarianceOf(state));
  });

  it('refuses blocks of the wrong size', () => {
    expect(() => new GaussianState([0], [1, 1])).toThrow(RangeError);
    expect(() => randomState(2, 1).append([0], [1], [0])).toThrow(RangeError);
    expect(() => randomState(2, 1).remove(1, 2)).toThrow(RangeError);
  });

  it('ignores a measurement of infinite variance, and survives one of none', () => {
    const state = new GaussianState([0, 0], [1, 1]);
    state.update([0], [1], 5, Infinity);
    expect(meanOf(state)).toEqual([0, 0]);
    state.update([0], [1], 5, 0);
    expect(state.mean[0]).toBeCloseTo(5, 9);
    expect(state.covariance[0]).toBeGreaterThan(0);
  });
});

describe('predictConstantVelocity', () => {
  it("equals F P F' + Q for any interval and state size", () => {
    const property = (size: number, dt: number, seed: number) => {
      const state = randomState(size, seed);
      const f = Matrix.eye(size).set(0, 2, dt).set(1, 3, dt);
      const g = Matrix.zeros(size, 2);
      for (const axis of [0, 1]) g.set(axis, axis, dt ** 2 / 2).set(axis + 2, axis, dt);
      const mean = f.mmul(Matrix.columnVector(meanOf(state))).to1DArray();
      const noise = g.mmul(g.transpose()).mul(1.7);
      const covariance = f.mmul(covarianceOf(state)).mmul(f.transpose()).add(noise);
      predictConstantVelocity(state, dt, 1.7);
      expectState(state, mean, covariance);
    };
    const interval = fc.double({ min: 0, max: 3, noNaN: true });
    const seeds = fc.integer({ min: 1, max: 1000 });
    fc.assert(fc.property(fc.integer({ min: 4, max: 9 }), interval, seeds, property), { seed: 1 });
  });
});

describe('updateWithRanges', () => {
  function rangeOf(x: number[], { source, height = 0 }: RangeObservation) {
    const [sx, sy] = typeof source === 'number' ? x.slice(source) : source;
    return Math.hypot(x[0] - sx, x[1] - sy, height);
  }

  it('equals the joint textbook update with a numerical Jacobian', () => {
    const property = (count: number, seed: number) => {
      const noise = seededNoise(seed + 1000);
      const state = randomState(8, seed);
      const [x, p] = [meanOf(state), covarianceOf(state)];
      const observations = Array.from({ length: count }, (_, i): RangeObservation => {
        const source = i % 3 === 2 ? 4 + 2 * (i % 2) : ([9 * noise(), 9 * noise()] as const);
        const exact = { source, height: 1 + (i % 2), variance: 0.5 + i, range: 0 };
        return { ...exact, range: rangeOf(x, exact) + noise() };
      });
      const shifted = (k: number, by: number) =>
        x.map((value, i) => (i === k ? value + by : value));
      const h = new Matrix(
        observations.map((o) =>
          x.map((_, k) => (rangeOf(shifted(k, 1e-5), o) - rangeOf(shifted(k, -1e-5), o)) / 2e-5),
        ),
      );
      const r = Matrix.diag(observations.map(({ variance }) => variance));
      const gain = p.mmul(h.transpose()).mmul(inverse(h.mmul(p).mmul(h.transpose()).add(r)));
      const y = Matrix.columnVector(observations.map((o) => o.range - rangeOf(x, o)));

      updateWithRanges(state, observations);
      const mean = gain.mmul(y).add(Matrix.columnVector(x)).to1DArray();
      expectState(state, mean, Matrix.eye(8).sub(gain.mmul(h)).mmul(p), 5);
    };
    const counts = fc.integer({ min: 1, max: 11 });
    fc.assert(fc.property(counts, fc.integer({ min: 1, max: 999 }), property), {
      seed: 2,
      numRuns: 40,
    });
  });

  it('changes nothing for no range, or for one from the very position of the agent', () => {
    const state = randomState(4, 5);
    const [mean, covariance] = [meanOf(state), covarianceOf(state)];
    updateWithRanges(state, []);
    updateWithRanges(state, [{ source: [mean[0], mean[1]], range: 1, variance: 0.01 }]);
    expectState(state, mean, covariance);
  });

  it('stays exactly symmetric and positive definite over a long, stiff run', () => {
    const noise = seededNoise(6);
    const state = new GaussianState([1, 1, 0, 0, 5, 0], [1e4, 1e4, 1, 1, 1e-2, 1e-2]);
    for (let step = 0; step < 50_000; step++) {
      predictConstantVelocity(state, 0.001 + 0.2 * Math.abs(noise()), 1);
      updateWithRanges(state, [
        { source: [0, 0], range: Math.SQRT2 + 1e-4 * noise(), variance: 1e-8 },
        { source: [0, 5], range: Math.hypot(1, 4) + 1e-4 * noise(), variance: 1e-8 },
        { source: 4, range: Math.hypot(4, 1) + 1e-4 * noise(), variance: 1e-8 },
      ]);
    }
    expect(covarianceOf(state).isSymmetric()).toBe(true);
    expect(new CholeskyDecomposition(covarianceOf(state)).isPositiveDefinite()).toBe(true);
    expect(Math.hypot(state.mean[0] - 1, state.mean[1] - 1)).toBeLessThan(1e-3);
  });
});
