import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createPulseShaper, samplePulse, SignalError } from '../index';
import { largestDifference, rotate, sweep } from '../testing/signals';

const PULSE = { centerFrequency: 7e9, duration: 0.5e-9, rollOff: 0.5 };
const between = (min, max) => fc.double({ min, max, noNaN: true });

function errorAgainstPulse(shaped, pulse, delay) {
  const offsets = shaped.values.re.map(
    (_, n) => shaped.startDelay + n * shaped.sampleInterval - delay,
  );
  const expected = rotate(
    samplePulse(pulse, offsets),
    -2 * Math.PI * pulse.centerFrequency * delay,
  );
  return largestDifference(shaped.values, expected);
}

describe('a frequency response', () => {
  it('gives the pulse at the delay of a path, on any grid and at any centre', () => {
    const pulses = fc.record({
      centerFrequency: between(6.8e9, 7.2e9),
      duration: between(0.75e-9, 2e-9),
      rollOff: between(0.3, 1),
    });
    const bins = fc.integer({ min: 500, max: 900 });
    fc.assert(
      fc.property(pulses, bins, between(40e-9, 110e-9), between(1, 6), (pulse, bins, delay, n) => {
        const shaped = createPulseShaper(pulse, { samplesPerPulse: n }).shape(sweep(delay, bins));
        expect(shaped.sampleInterval * n).toBeLessThan(pulse.duration * 1.000001);
        const step = 3.2e9 / bins;
        const centerFrequency = 5.4e9 + step * Math.round((pulse.centerFrequency - 5.4e9) / step);
        expect(errorAgainstPulse(shaped, { ...pulse, centerFrequency }, delay)).toBeLessThan(3e-4);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('gives a measured pulse with its asymmetry', () => {
    const times = new Float64Array(61).map((_, n) => (n - 30) * 0.2e-9);
    const re = samplePulse(PULSE, times).re;
    const im = samplePulse(
      PULSE,
      times.map((time) => time - 0.7e-9),
    ).re.map((x) => 0.3 * x);
    const pulse = { centerFrequency: 7e9, samples: { re, im }, sampleInterval: 0.2e-9 };
    const shaped = createPulseShaper(pulse).shape(sweep(33.33e-9));
    expect(errorAgainstPulse(shaped, pulse, 33.33e-9)).toBeLessThan(2e-3);
  });

  it('may change its grid between calls, and earlier results stay', () => {
    const shaper = createPulseShaper(PULSE);
    const cases = [512, 700, 512].map((bins, i) => ({ bins, delay: (30 + i) * 1e-9 }));
    const results = cases.map(({ bins, delay }) => shaper.shape(sweep(delay, bins)));
    results.forEach((shaped, i) =>
      expect(errorAgainstPulse(shaped, PULSE, cases[i].delay)).toBeLessThan(1e-5),
    );
  });

  it('is refused when the pulse lies outside its band', () => {
    const shape = () => createPulseShaper({ ...PULSE, centerFrequency: 4e9 }).shape(sweep(0));
    expect(shape).toThrow(SignalError);
    expect(shape).toThrow('needs 2.5 to 5.5 GHz, but the response covers 5.4 to 8.5938 GHz');
  });

  it('is refused when its step is not positive or it is empty', () => {
    const shaper = createPulseShaper(PULSE);
    expect(() => shaper.shape({ ...sweep(0), frequencyStep: 0 })).toThrow(/positive step/);
    expect(() => shaper.shape(sweep(0, 0))).toThrow(/0 real/);
  });
});

describe('an impulse response', () => {
  const pulse = { centerFrequency: 0, duration: 2e-9, rollOff: 0.5 };
  const capture = (sampleInterval) => {
    const offsets = new Float64Array(203).map((_, n) => -7e-9 + n * sampleInterval - 50.4e-9);
    const values = samplePulse(pulse, offsets);
    return { kind: 'impulse-response', values, startDelay: -7e-9, sampleInterval, directRange: 15 };
  };

  it.each([3, 5])('is interpolated to %i samples a pulse, and not shaped again', (n) => {
    const shaper = createPulseShaper(pulse, { samplesPerPulse: n });
    shaper.shape(capture(1e-9));
    const shaped = shaper.shape(capture(1e-9));
    expect(shaped.sampleInterval * n).toBeLessThanOrEqual(2e-9);
    expect(shaped.directRange).toBe(15);
    expect(errorAgainstPulse(shaped, pulse, 50.4e-9)).toBeLessThan(1e-4);
  });

  it('is returned as it is when it is fine enough', () => {
    const fine = capture(2e-9 / 3);
    expect(createPulseShaper(pulse).shape(fine)).toBe(fine);
  });

  it.each([0, NaN, 1])('is refused with a sample interval of %f s', (interval) => {
    expect(() => createPulseShaper(pulse).shape(capture(interval))).toThrow(/does not suit/);
  });
});
