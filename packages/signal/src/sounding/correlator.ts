import { complexBuffer, multiplyInto, type ComplexBuffer } from '../complex';
import { createFft } from '../fft/fft';
import { SignalError } from '../signal-error';
import { loadPeriod, type Period } from './period';

/** Turns a received period into the response at each delay in chips, cyclically. */
export interface Correlator {
  /**
   * Cyclic correlation, scaled so that a path of amplitude a peaks at a. With an M-sequence of N
   * chips the path also leaves -a / N at every other delay.
   */
  correlate(period: Period): ComplexBuffer;
  /** Division by the code's spectrum. It leaves no floor; with an M-sequence it doubles the noise power. */
  inverseFilter(period: Period): ComplexBuffer;
}

/** Bins of the code this far below its mean power hold only rounding errors, and are dropped. */
const EMPTY_BIN = 1e-12;

/** Makes a correlator for one period of any real code, such as `mSequence(order)`. */
export function createCorrelator(code: Float64Array): Correlator {
  const energy = code.reduce((sum, chip) => sum + chip * chip, 0);
  if (!(energy > 0 && energy < Infinity)) {
    throw new SignalError('A code needs finite chips that are not all zero.');
  }
  const fft = createFft(code.length);
  const spectrum = complexBuffer(code.length);
  loadPeriod(spectrum, code);
  fft.forward(spectrum);

  /** Filters by the conjugate of the code's spectrum, times a gain that depends on the bin's power. */
  function filter(gain: (power: number) => number): (period: Period) => ComplexBuffer {
    const { re, im } = spectrum;
    const gains = re.map((_, k) => gain(re[k] ** 2 + im[k] ** 2));
    const weights = { re: gains.map((g, k) => g * re[k]), im: gains.map((g, k) => -g * im[k]) };
    return (period) => {
      const values = complexBuffer(code.length);
      loadPeriod(values, period);
      fft.forward(values);
      multiplyInto(values, values, weights);
      fft.inverse(values);
      return values;
    };
  }

  return {
    correlate: filter(() => 1 / energy),
    inverseFilter: filter((power) => (power > EMPTY_BIN * energy ? 1 / power : 0)),
  };
}
