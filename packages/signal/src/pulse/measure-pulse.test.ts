import { expect, it } from 'vitest';
import { complexBuffer, measurePulse, samplePulse } from '../index';
import { largestDifference, noise, rotate } from '../testing/signals';

const IDEAL = { centerFrequency: 4e9, duration: 2e-9, rollOff: 0.5 };

/** A line of sight with its own delay, phase and noise, and an echo 25 ns later. */
function capture(seed) {
  const at = (delay) =>
    samplePulse(
      IDEAL,
      new Float64Array(100).map((_, n) => n * 1e-9 - delay - seed * 0.137e-9),
    );
  const [direct, echo, hiss] = [rotate(at(30e-9), seed), at(55e-9), noise(100, 977 * seed)];
  const [re, im] = ['re', 'im'].map((part) =>
    direct[part].map((value, n) => 40 * (value + 0.6 * echo[part][n] + 0.05 * hiss[part][n])),
  );
  return { kind: 'impulse-response', values: { re, im }, startDelay: 0, sampleInterval: 1e-9 };
}

it('aligns noisy captures, averages them and leaves out the echo', () => {
  const captures = Array.from({ length: 60 }, (_, i) => capture(i + 1));
  const times = new Float64Array(200).map((_, n) => (n - 50) * 0.25e-9);
  const error = (used) => {
    const pulse = measurePulse(used, { centerFrequency: 4e9, after: 10e-9 });
    return largestDifference(samplePulse(pulse, times), samplePulse(IDEAL, times));
  };
  expect(error(captures)).toBeLessThan(0.012);
  expect(error(captures.slice(0, 1))).toBeGreaterThan(2 * error(captures));
});

it('refuses no capture, a silent one and an empty window', () => {
  const options = { centerFrequency: 4e9 };
  const silent = { ...capture(1), values: complexBuffer(100) };
  expect(() => measurePulse([], options)).toThrow(/at least one capture/);
  expect(() => measurePulse([silent], options)).toThrow(/all zero/);
  expect(() => measurePulse([capture(1)], { ...options, before: 0 })).toThrow(/each side/);
});
