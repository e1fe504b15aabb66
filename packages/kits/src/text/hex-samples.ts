import { complexBuffer, type ComplexBuffer } from '@mint-uwb/signal';

/** Pairs of signed little-endian integers of `width` bytes, re and then im, from hex digits. */
export function readHexSamples(hex: string, width: number): ComplexBuffer {
  const values = complexBuffer(hex.length / (4 * width));
  const unusedBits = 32 - 8 * width;
  const integerAt = (index: number): number => {
    let value = 0;
    for (let n = 0; n < width; n++) {
      const at = 2 * (index * width + n);
      value |= parseInt(hex.slice(at, at + 2), 16) << (8 * n);
    }
    return (value << unusedBits) >> unusedBits;
  };
  for (let n = 0; n < values.re.length; n++) {
    values.re[n] = integerAt(2 * n);
    values.im[n] = integerAt(2 * n + 1);
  }
  return values;
}
