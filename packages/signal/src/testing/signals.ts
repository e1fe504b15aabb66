import { complexBuffer, type ComplexBuffer } from '../complex';
import type { FrequencyResponse } from '../frame';

/** Uniform in -0.5 to 0.5, and the same for the same seed. */
export function noise(length: number, seed = 1): ComplexBuffer {
  let state = seed;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  return { re: new Float64Array(length).map(next), im: new Float64Array(length).map(next) };
}

export function largestDifference(a: ComplexBuffer, b: ComplexBuffer): number {
  if (a.re.length !== b.re.length) return Infinity;
  return a.re.reduce(
    (most, re, n) => Math.max(most, Math.hypot(re - b.re[n], a.im[n] - b.im[n])),
    0,
  );
}

export function rotate({ re, im }: ComplexBuffer, angle: number, gain = 1): ComplexBuffer {
  const [cos, sin] = [gain * Math.cos(angle), gain * Math.sin(angle)];
  return {
    re: re.map((_, n) => re[n] * cos - im[n] * sin),
    im: im.map((_, n) => re[n] * sin + im[n] * cos),
  };
}

/** One path of amplitude 1, swept from 5.4 to 8.6 GHz. */
export function sweep(delay: number, bins = 512): FrequencyResponse {
  const [startFrequency, frequencyStep] = [5.4e9, 3.2e9 / bins];
  const values = complexBuffer(bins);
  for (let k = 0; k < bins; k++) {
    const angle = -2 * Math.PI * (startFrequency + k * frequencyStep) * delay;
    [values.re[k], values.im[k]] = [Math.cos(angle), Math.sin(angle)];
  }
  return { kind: 'frequency-response', values, startFrequency, frequencyStep };
}
