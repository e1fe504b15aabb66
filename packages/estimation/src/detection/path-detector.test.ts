import { complexBuffer, samplePulse, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createPathDetector } from './path-detector';

const pulse = { centerFrequency: 7e9, duration: 0.5e-9, rollOff: 0.5 };
const sampleInterval = pulse.duration / 3;

/** Each path is a range, an amplitude and a phase. */
function responseOf(paths: readonly (readonly number[])[]) {
  const values = complexBuffer(600);
  for (const [range, amplitude, phase = 0] of paths) {
    const { re } = samplePulse(
      pulse,
      values.re.map((_, i) => i * sampleInterval - range / SPEED_OF_LIGHT),
    );
    re.forEach((value, i) => {
      values.re[i] += value * amplitude * Math.cos(phase);
      values.im[i] += value * amplitude * Math.sin(phase);
    });
  }
  return { kind: 'impulse-response' as const, values, startDelay: 0, sampleInterval };
}

describe('the path detector', () => {
  it('finds a lone path to 2 mm, at any gain', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 2000, max: 25_000 }),
        fc.integer({ min: -9, max: 6 }),
        (millimetres, exponent) => {
          const paths = createPathDetector(pulse).detect(
            responseOf([[millimetres / 1000, 10 ** exponent, 1]]),
            0.1,
          );
          const best = paths.reduce((a, b) => (b.amplitude > a.amplitude ? b : a));
          expect(Math.abs(best.range - millimetres / 1000)).toBeLessThan(0.002);
          expect(best.amplitude / 10 ** exponent).toBeCloseTo(1, 1);
        },
      ),
      { seed: 1, numRuns: 30 },
    );
  });

  it('separates two paths that overlap', () => {
    const paths = createPathDetector(pulse).detect(
      responseOf([
        [8, 1],
        [8.2, 0.5, 2],
      ]),
      0.1,
    );
    const ranges = paths.filter(({ amplitude }) => amplitude > 0.2).map(({ range }) => range);
    expect(ranges).toEqual([expect.closeTo(8, 2), expect.closeTo(8.2, 2)]);
  });

  it('trusts a late path above its floor more than early clutter that is stronger', () => {
    const phases = fc.sample(fc.noBias(fc.integer({ min: 0, max: 6283 })), {
      seed: 1,
      numRuns: 560,
    });
    const diffuse = phases.map((phase, i) => [
      1 + i * 0.05,
      Math.exp((-i * 0.05) / 4),
      phase / 1000,
    ]);
    const detector = createPathDetector(pulse);
    const paths = detector.detect(responseOf([...diffuse, [22, 0.1]]), 0.1);
    const surest = paths.reduce((a, b) => (b.variance < a.variance ? b : a));
    expect(surest.range).toBeCloseTo(22, 1);
    // Three scatterers fall within a pulse, whose energy is 1 - rollOff / 4.
    const floor = 3 * 0.875 * Math.exp(-9 / 2);
    expect(Math.abs(Math.log(detector.floorAt(10) / floor))).toBeLessThan(Math.log(2));
  });

  it('finds nothing in silence', () => {
    expect(createPathDetector(pulse).detect(responseOf([]), 0.1)).toEqual([]);
  });
});
