import { SPEED_OF_LIGHT, type FrequencyResponse } from '@mint-uwb/signal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calibrate, createCalibrator } from './index';
import { BASEBAND, PASSBAND, testSounder, transfer, type Path } from './testing/sounder';

const frequencyAt = (response: FrequencyResponse, k: number) =>
  response.startFrequency + k * response.frequencyStep;

function errors(response: FrequencyResponse, paths: Path[]) {
  return response.values.re.map((re, k) => {
    const truth = transfer(paths, frequencyAt(response, k));
    return Math.hypot(re - truth.re, response.values.im[k] - truth.im);
  });
}

/** The delay of the best single path near a guess, by exhaustive search in steps of 0.02 mm. */
function bestDelay(response: FrequencyResponse, guess: number) {
  const { re, im } = response.values;
  const fit = (delay: number) => {
    let [x, y] = [0, 0];
    for (let k = 0; k < re.length; k++) {
      const angle = 2 * Math.PI * frequencyAt(response, k) * delay;
      x += re[k] * Math.cos(angle) - im[k] * Math.sin(angle);
      y += re[k] * Math.sin(angle) + im[k] * Math.cos(angle);
    }
    return Math.hypot(x, y);
  };
  const delays = Array.from({ length: 201 }, (_, i) => guess + ((i - 100) * 2e-5) / SPEED_OF_LIGHT);
  const fits = delays.map(fit);
  return delays[fits.indexOf(Math.max(...fits))];
}

describe.each([
  ['I/Q passband', PASSBAND],
  ['real baseband', BASEBAND],
])('in %s', (_, band) => {
  it('removes cables, crosstalk and any code delay and extra delay', () => {
    const delay = fc.double({ min: 3e-9, max: 60e-9, noNaN: true });
    const extra = fc.double({ min: -1e-9, max: 2e-9, noNaN: true });
    fc.assert(
      fc.property(fc.nat(5000), delay, extra, (codeDelay, delay, extraDelay) => {
        const sounder = testSounder(band, { codeDelay });
        const calibrator = createCalibrator(calibrate({ ...sounder.measurements, extraDelay }));
        const received = sounder.receive([{ delay: delay + extraDelay, amplitude: 0.01 }]);
        const response = calibrator.apply(0, received);
        const excited = errors(response, [{ delay, amplitude: 0.01 }]).filter(
          (_, k) => Math.abs(frequencyAt(response, k) - band.carrier) > 1,
        );
        expect(excited.length).toBe(band.carrier ? 4094 : 255);
        expect(Math.max(...excited)).toBeLessThan(1e-9);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  it('gives a known delay back within 1 mm in noise', () => {
    const sounder = testSounder(band, { noise: 1e-3 });
    const calibrator = createCalibrator(calibrate({ ...sounder.measurements, extraDelay: 83e-11 }));
    const delay = 4.321 / SPEED_OF_LIGHT;
    const received = sounder.receive([{ delay: delay + 83e-11, amplitude: 0.05 }]);
    const error = bestDelay(calibrator.apply(0, received), delay) - delay;
    expect(Math.abs(error) * SPEED_OF_LIGHT).toBeLessThan(1e-3);
  });
});

it('restores the bin at the carrier, for late paths too', () => {
  const sounder = testSounder(PASSBAND);
  const paths = [20e-9, 47e-9, 290e-9].map((delay) => ({ delay, amplitude: 0.01 }));
  const calibrator = createCalibrator(calibrate(sounder.measurements));
  expect(errors(calibrator.apply(0, sounder.receive(paths)), paths)[2047]).toBeLessThan(1e-4);
});

it('leaves out the frequencies that the sounder does not pass', () => {
  const gain = (frequency: number) => (frequency > 5e9 && frequency < 9e9 ? 1 : 0);
  const sounder = testSounder(PASSBAND, { gain, noise: 1e-3 });
  const response = createCalibrator(calibrate(sounder.measurements)).apply(0, sounder.receive([]));
  expect(response.startFrequency / 1e9).toBeCloseTo(5, 1);
  expect(frequencyAt(response, response.values.re.length) / 1e9).toBeCloseTo(9, 1);
});

it('does not amplify noise without bound in a notch', () => {
  const gain = (frequency: number) => (Math.abs(frequency - 6e9) < 1e8 ? 0 : 1);
  const sounder = testSounder(PASSBAND, { gain, noise: 1e-5 });
  const response = createCalibrator(calibrate(sounder.measurements)).apply(0, sounder.receive([]));
  expect(Math.max(...errors(response, []))).toBeLessThan(1e-3);
});

it('keeps a result when the next period comes', () => {
  const sounder = testSounder(BASEBAND);
  const calibrator = createCalibrator(calibrate(sounder.measurements));
  const first = calibrator.apply(0, sounder.receive([{ delay: 9e-9, amplitude: 1 }]));
  const copy = structuredClone(first);
  calibrator.apply(0, sounder.receive([]));
  expect(first).toEqual(copy);
});

it('refuses an unknown channel and a period of another order', () => {
  const calibrator = createCalibrator(calibrate(testSounder(BASEBAND).measurements));
  expect(() => calibrator.apply(1, new Float64Array(511))).toThrow(/none is 1/);
  expect(() => calibrator.apply(0, new Float64Array(4095))).toThrow(/4095 samples, not 511/);
});
