import { describe, expect, it } from 'vitest';
import { effectiveBandwidth, pulseDuration, pulseSpectrum, samplePulse } from '../index';
import { largestDifference, rotate } from '../testing/signals';

const grid = (count, step, start = (-(count - 1) / 2) * step) =>
  new Float64Array(count).map((_, n) => start + n * step);
const sum = (values) => values.reduce((total, value) => total + value);

describe.each([0.01, 0.25, 0.5, 1])('a raised cosine of roll-off %f', (rollOff) => {
  const pulse = { centerFrequency: 7e9, duration: 1e-9, rollOff };
  const frequencies = grid(20_000, 1e5);
  const spectrum = pulseSpectrum(pulse, frequencies).re;

  it('is the inverse transform of its spectrum, at the 0 / 0 of its formula too', () => {
    const times = Float64Array.of(0, 0.3e-9, -1.7e-9, 1e-9 / (2 * rollOff), -1e-9 / (2 * rollOff));
    samplePulse(pulse, times).re.forEach((value, n) => {
      const terms = spectrum.map((p, k) => p * Math.cos(2 * Math.PI * frequencies[k] * times[n]));
      expect(value).toBeCloseTo(sum(terms) * 1e5, 7);
    });
  });

  it('is 1 at its peak and 0 at whole durations', () => {
    const expected = { re: Float64Array.of(0, 0, 1, 0, 0), im: new Float64Array(5) };
    expect(largestDifference(samplePulse(pulse, grid(5, 1e-9)), expected)).toBeLessThan(1e-14);
  });

  it('has the effective bandwidth that integration gives', () => {
    const moment = sum(spectrum.map((p, k) => (p * frequencies[k]) ** 2));
    const integrated = Math.sqrt(moment / sum(spectrum.map((p) => p * p)));
    expect(effectiveBandwidth(pulse) / integrated).toBeCloseTo(1, 6);
  });
});

describe('a measured pulse', () => {
  const ideal = { centerFrequency: 4e9, duration: 2e-9, rollOff: 0.5 };
  const samples = rotate(samplePulse(ideal, grid(48, 1e-9, -19.37e-9)), 2.2, 900);
  const measured = { centerFrequency: 4e9, samples, sampleInterval: 1e-9 };

  it('stands in for the pulse it samples, whatever its gain, phase and delay', () => {
    const times = grid(101, 0.23e-9);
    const error = largestDifference(samplePulse(measured, times), samplePulse(ideal, times));
    expect(error).toBeLessThan(1e-3);
    expect(pulseDuration(measured) / 2e-9).toBeCloseTo(1, 2);
    expect(effectiveBandwidth(measured) / effectiveBandwidth(ideal)).toBeCloseTo(1, 3);
  });

  it.each([[[]], [[0, 0]], [[1, NaN]]])('is refused with the samples %j', (values) => {
    const samples = { re: Float64Array.from(values), im: new Float64Array(values.length) };
    expect(() => pulseDuration({ ...measured, samples })).toThrow(/finite samples/);
  });
});

it.each([
  [{ duration: 0 }, /duration/],
  [{ rollOff: 1.5 }, /roll-off/],
  [{ centerFrequency: NaN }, /centre frequency/],
])('refuses a raised cosine with %j', (change, message) => {
  const pulse = { centerFrequency: 7e9, duration: 1e-9, rollOff: 0.5, ...change };
  expect(() => pulseDuration(pulse)).toThrow(message);
});
