import { complexBuffer, multiplyInto } from '../complex';
import { exchangeParts, nextPowerOfTwo, type Transform } from './engine';

/**
 * A transform of any length from transforms of a power of two. Since
 * k n = (k² + n² - (k - n)²) / 2, the sum is a convolution with a chirp.
 */
export function bluestein(length: number, powerOfTwo: (length: number) => Transform): Transform {
  const padded = nextPowerOfTwo(2 * length - 1);
  const transform = powerOfTwo(padded);
  const chirp = complexBuffer(length);
  const filter = complexBuffer(padded);
  for (let n = 0; n < length; n++) {
    // Reducing n² first keeps the angle small, and so exact.
    const angle = (Math.PI * ((n * n) % (2 * length))) / length;
    const mirrored = (padded - n) % padded;
    chirp.re[n] = filter.re[n] = filter.re[mirrored] = Math.cos(angle);
    filter.im[n] = filter.im[mirrored] = Math.sin(angle);
    chirp.im[n] = -Math.sin(angle);
  }
  transform(filter, 1 / padded);

  const work = complexBuffer(padded);
  return (values, scale) => {
    multiplyInto(work, values, chirp);
    work.re.fill(0, length);
    work.im.fill(0, length);
    transform(work, 1);
    multiplyInto(work, work, filter);
    transform(exchangeParts(work), scale);
    multiplyInto(values, work, chirp);
  };
}
