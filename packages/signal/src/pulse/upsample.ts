import { complexBuffer, type ComplexBuffer } from '../complex';
import { nextPowerOfTwo } from '../fft/engine';
import { createFft } from '../fft/fft';

/** Zeros after the last sample, so that the end of a response does not ring into its start. */
const GUARD_SAMPLES = 8;

/**
 * Plans band-limited interpolation by a whole factor, by padding the spectrum with zeros.
 * Every given sample is kept, and the result ends on the last of them.
 */
export function planUpsampling(
  length: number,
  factor: number,
): (values: ComplexBuffer) => ComplexBuffer {
  const coarseFft = createFft(nextPowerOfTwo(length + GUARD_SAMPLES));
  const fineFft = createFft(coarseFft.length * factor);
  const coarse = complexBuffer(coarseFft.length);
  const fine = complexBuffer(fineFft.length);
  const half = coarseFft.length / 2;
  const kept = (length - 1) * factor + 1;

  return (values) => {
    for (const part of ['re', 'im'] as const) coarse[part].fill(0, length).set(values[part]);
    coarseFft.forward(coarse);
    for (const part of ['re', 'im'] as const) {
      const [from, to] = [coarse[part], fine[part].fill(0)];
      // The middle bin stands for both ends of the band.
      from[half] /= 2;
      to[0] = factor * from[0];
      for (let k = 1; k <= half; k++) {
        to[k] = factor * from[k];
        to[to.length - k] = factor * from[from.length - k];
      }
    }
    fineFft.inverse(fine);
    return { re: fine.re.slice(0, kept), im: fine.im.slice(0, kept) };
  };
}
