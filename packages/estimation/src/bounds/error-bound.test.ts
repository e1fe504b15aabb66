import type { Point, Wall } from '@mint-uwb/geometry';
import { effectiveBandwidth, samplePulse, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import { createChannel, EXAMPLE_SCENES } from '@mint-uwb/simulation';
import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { createErrorBound, positionErrorBound } from './error-bound';
import { PathOverlap } from './path-overlap';

const PULSE = { centerFrequency: 7e9, duration: 0.5e-9, rollOff: 0.5 };
const NOISE_ONLY = { diffuseLevel: -Infinity, noiseLevel: -40 };
const anchorsAt = (...positions: Point[]) =>
  positions.map((position, i) => ({ id: `A${i}`, position }));

/** (3.28). */
const rangeSigma = (sinr: number) =>
  SPEED_OF_LIGHT / (Math.PI * effectiveBandwidth(PULSE) * Math.sqrt(8 * sinr));

describe('direct paths in white noise', () => {
  const setup = { pulse: PULSE, anchors: anchorsAt([-2, 0], [0, 5]) };
  const [sigmaX, sigmaY] = [rangeSigma(1e4 / 4), rangeSigma(1e4 / 25)];

  it('give each axis the variance of its range when they cross at a right angle', () => {
    const [xx, xy, yy] = createErrorBound(setup, NOISE_ONLY).covariance([0, 0])!;
    expect(xx / sigmaX ** 2).toBeCloseTo(1, 3);
    expect(yy / sigmaY ** 2).toBeCloseTo(1, 3);
    expect(Math.abs(xy)).toBe(0);
  });

  it("add the map's error to each range", () => {
    const bound = positionErrorBound(setup, [0, 0], { ...NOISE_ONLY, mapError: 0.01 });
    expect(bound).toBeCloseTo(Math.hypot(sigmaX, sigmaY, 0.01, 0.01), 5);
  });

  it('lose by the slant of a high anchor', () => {
    const anchors = [{ id: 'high', position: [-3, 0] as Point, height: 5 }, setup.anchors[1]];
    const [xx] = createErrorBound({ pulse: PULSE, anchors, agentHeight: 1 }, NOISE_ONLY).covariance(
      [0, 0],
    )!;
    expect(Math.sqrt(xx) / (rangeSigma(1e4 / 25) * (5 / 3))).toBeCloseTo(1, 3);
  });

  it('fix nothing on the line through the anchors, or with one anchor', () => {
    const bound = createErrorBound(setup);
    expect(bound.at([2, 10])).toBe(Infinity);
    expect(bound.covariance([2, 10])).toBeUndefined();
    expect(
      positionErrorBound({ pulse: PULSE, anchors: [setup.anchors[0], { id: 'unknown' }] }, [1, 1]),
    ).toBe(Infinity);
  });
});

describe('path overlap', () => {
  const overlap = new PathOverlap(PULSE);

  /** The Fisher matrix of one range and all amplitudes, from the sampled signal, inverted whole. */
  function numericalInformation(paths: { range: number; sinr: number }[], wanted: number) {
    const shifted = (range: number) => {
      const times = Float64Array.from(
        { length: 600 },
        (_, i) => (i * 0.02 - range) / SPEED_OF_LIGHT,
      );
      return Array.from(samplePulse(PULSE, times).re);
    };
    const norm = Math.hypot(...shifted(6));
    const { range, sinr } = paths[wanted];
    const earlier = shifted(range - 1e-5);
    const byRange = shifted(range + 1e-5).map(
      (value, i) => (Math.sqrt(sinr) * (value - earlier[i])) / 2e-5,
    );
    const jacobian = new Matrix([byRange, ...paths.map((path) => shifted(path.range))]).div(norm);
    const prior = Matrix.diag([0, ...paths.map((path) => 2 / path.sinr)]);
    return 1 / inverse(jacobian.mmul(jacobian.transpose()).mul(2).add(prior)).get(0, 0);
  }

  it('agrees with the numerical Fisher matrix', () => {
    const path = fc.record({
      millimetres: fc.integer({ min: 5000, max: 6500 }),
      decibels: fc.integer({ min: -10, max: 20 }),
    });
    fc.assert(
      fc.property(fc.array(path, { minLength: 1, maxLength: 6 }), (drawn) => {
        const paths = drawn
          .map(({ millimetres, decibels }) => ({
            range: millimetres / 1000,
            sinr: 10 ** (decibels / 10),
          }))
          .sort((a, b) => a.range - b.range);
        overlap.information(paths).forEach((information, i) => {
          const error = information - numericalInformation(paths, i);
          expect(Math.abs(error) * rangeSigma(paths[i].sinr) ** 2).toBeLessThan(0.02);
        });
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('takes most of the information of two strong paths 4 cm apart', () => {
    const [first] = overlap.information([
      { range: 5, sinr: 500 },
      { range: 5.04, sinr: 500 },
    ]);
    expect(first * rangeSigma(500) ** 2).toBeLessThan(0.1);
  });

  it('treats a measured pulse as the raised cosine that it samples', () => {
    const samples = samplePulse(
      PULSE,
      Float64Array.from({ length: 129 }, (_, i) => (i - 64) * 1e-10),
    );
    const measured = new PathOverlap({ centerFrequency: 7e9, samples, sampleInterval: 1e-10 });
    const paths = [
      { range: 5, sinr: 20 },
      { range: 5.1, sinr: 5 },
    ];
    expect(measured.information(paths)[1] / overlap.information(paths)[1]).toBeCloseTo(1, 1);
  });
});

describe('in a room', () => {
  it('needs one anchor only, thanks to a reflection', () => {
    const walls: Wall[] = [{ from: [-9, 0], to: [9, 0], material: 'metal' }];
    const setup = { pulse: PULSE, floorPlan: { walls }, anchors: anchorsAt([0, 2]) };
    // The direct path is 3 m long and the reflection 5 m; the sine of the angle between them is 0.8.
    const expected = Math.hypot(rangeSigma(1e4 / 9), rangeSigma(1e4 / 25)) / 0.8;
    expect(positionErrorBound(setup, [3, 2], NOISE_ONLY) / expected).toBeCloseTo(1, 3);
    expect(positionErrorBound(setup, [3, 2], { maxOrder: 0 })).toBe(Infinity);
    expect(positionErrorBound(setup, [3, -2])).toBe(Infinity);
  });

  it('assumes the SINR that the simulator gives a path', () => {
    const scene = EXAMPLE_SCENES['l-room'];
    const setup = { ...scene, anchors: [scene.anchors[1]] };
    const point: Point = [3, 2.5];
    const { range, sinr } = createErrorBound(setup).paths(point)[3];
    const { amplitude } = createChannel(setup).paths('A2', point)[3];

    const powers = Array.from({ length: 40 }, (_, seed) => {
      // With no reflections in it, a response holds only the interference at that range.
      const channel = createChannel(setup, { seed, maxOrder: 0, measurement: 'impulse-response' });
      const [response] = channel.frame(0, point).measurements;
      if (response.kind !== 'impulse-response') throw new Error('No response.');
      const at = Math.round(range / SPEED_OF_LIGHT / response.sampleInterval);
      return [-8, -4, 0, 4, 8].map(
        (i) => response.values.re[at + i] ** 2 + response.values.im[at + i] ** 2,
      );
    }).flat();
    const interference = powers.reduce((a, b) => a + b) / powers.length;
    expect(Math.abs(10 * Math.log10(amplitude ** 2 / interference / sinr))).toBeLessThan(0.8);
  });
});
