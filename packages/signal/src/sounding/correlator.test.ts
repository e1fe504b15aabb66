import { expect, it } from 'vitest';
import { averagePeriods, createCorrelator, createPeriodAnalyser, mSequence } from '../index';
import { largestDifference, noise } from '../testing/signals';

const code = mSequence(6);
const correlator = createCorrelator(code);
const convolve = (channel) =>
  code.map((_, n) => channel.reduce((sum, h, delay) => sum + h * code.at(n - delay), 0));

it('correlates cyclically, as the sum does', () => {
  const period = noise(63);
  const [re, im] = [period.re, period.im].map((part) =>
    part.map((_, delay) => part.reduce((sum, x, n) => sum + x * code.at(n - delay), 0) / 63),
  );
  expect(largestDifference(correlator.correlate(period), { re, im })).toBeLessThan(1e-13);
});

it('recovers a channel exactly by inverse filtering, from I/Q and from real samples', () => {
  const channel = noise(63);
  const received = { re: convolve(channel.re), im: convolve(channel.im) };
  expect(largestDifference(correlator.inverseFilter(received), channel)).toBeLessThan(1e-12);
  const real = { re: channel.re, im: new Float64Array(63) };
  expect(largestDifference(correlator.inverseFilter(received.re), real)).toBeLessThan(1e-12);
});

it('drops a bin that the code does not excite', () => {
  const balanced = Float64Array.of(1, 1, -1, -1);
  const { re } = createCorrelator(balanced).inverseFilter(balanced);
  [0.5, 0, -0.5, 0].forEach((value, n) => expect(re[n]).toBeCloseTo(value, 12));
});

it.each([
  [0, 32, 0],
  [100e6, 63, 69e6],
])('puts the bins of carrier %i at their frequencies', (carrier, bins, startFrequency) => {
  const delayed = code.map((_, n) => code.at(n - 5));
  const analyser = createPeriodAnalyser({ order: 6, clock: 63e6, carrier });
  const response = analyser.spectrum(correlator.inverseFilter(delayed));
  expect(response).toMatchObject({ startFrequency, frequencyStep: 1e6 });
  const angles = new Float64Array(bins).map(
    (_, k) => (-2 * Math.PI * (startFrequency + k * 1e6 - carrier) * 5) / 63e6,
  );
  const expected = { re: angles.map(Math.cos), im: angles.map(Math.sin) };
  expect(largestDifference(response.values, expected)).toBeLessThan(1e-12);
});

it('averages periods, and refuses ones that differ in length', () => {
  const periods = [Float64Array.of(1, 2), { re: Float64Array.of(3, 0), im: Float64Array.of(4, 8) }];
  expect(averagePeriods(periods)).toEqual({ re: Float64Array.of(2, 1), im: Float64Array.of(2, 4) });
  expect(() => averagePeriods([...periods, code])).toThrow(/63 samples, not 2/);
  expect(() => averagePeriods([])).toThrow(/at least one/);
});
