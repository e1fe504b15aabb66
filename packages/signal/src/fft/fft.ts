import type { ComplexBuffer } from '../complex';
import { SignalError } from '../signal-error';
import { bluestein } from './bluestein';
import { exchangeParts, type Transform } from './engine';
import { javascriptEngine } from './javascript-engine';
import { simdEngine } from './simd-engine';

/** The discrete Fourier transform of one length. Making one is slow; using it allocates no array. */
export interface Fft {
  readonly length: number;
  /** X[k] = sum of x[n] exp(-j 2 pi k n / N), in place. */
  forward(values: ComplexBuffer): void;
  /** x[n] = sum of X[k] exp(j 2 pi k n / N) / N, in place. It undoes `forward`. */
  inverse(values: ComplexBuffer): void;
}

function planTransform(length: number): Transform {
  // A single value is its own transform, and its scale is 1 either way.
  if (length === 1) return () => undefined;
  return simdEngine(length) ?? javascriptEngine(length) ?? bluestein(length, planTransform);
}

/** Plans the transform of any length. It uses WebAssembly SIMD where that can run. */
export function createFft(length: number): Fft {
  if (!Number.isInteger(length) || length < 1) {
    throw new SignalError(`An FFT needs a whole length of at least 1, not ${length}.`);
  }
  const transform = planTransform(length);
  const checked = (values: ComplexBuffer): ComplexBuffer => {
    if (values.re.length === length && values.im.length === length) return values;
    throw new SignalError(
      `An FFT of length ${length} was given ${values.re.length} real and ${values.im.length} imaginary parts.`,
    );
  };
  return {
    length,
    forward: (values) => transform(checked(values), 1),
    inverse: (values) => transform(exchangeParts(checked(values)), 1 / length),
  };
}
