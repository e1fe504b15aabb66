import FFT from 'fft.js';
import { nextPowerOfTwo, type Transform } from './engine';

/** Powers of two, by fft.js. */
export function javascriptEngine(length: number): Transform | undefined {
  if (length !== nextPowerOfTwo(length)) return undefined;
  const fft = new FFT(length);
  const input = new Float64Array(2 * length);
  const output = new Float64Array(2 * length);
  return ({ re, im }, scale) => {
    for (let n = 0; n < length; n++) {
      input[2 * n] = re[n];
      input[2 * n + 1] = im[n];
    }
    fft.transform(output, input);
    for (let k = 0; k < length; k++) {
      re[k] = scale * output[2 * k];
      im[k] = scale * output[2 * k + 1];
    }
  };
}
