import type { ComplexBuffer } from '@mint-uwb/signal';

export const mean = (values: readonly number[]) =>
  values.reduce((a, b) => a + b, 0) / values.length;
export const rms = (values: readonly number[]) =>
  Math.sqrt(mean(values.map((value) => value * value)));
export const powers = ({ re, im }: ComplexBuffer) =>
  Array.from(re, (value, i) => value ** 2 + im[i] ** 2);

/** The sum of a times the conjugate of b. */
export function innerProduct(a: ComplexBuffer, b: ComplexBuffer) {
  let [re, im] = [0, 0];
  for (let i = 0; i < a.re.length; i++) {
    re += a.re[i] * b.re[i] + a.im[i] * b.im[i];
    im += a.im[i] * b.re[i] - a.re[i] * b.im[i];
  }
  return { re, im };
}

export function difference(a: ComplexBuffer, b: ComplexBuffer): ComplexBuffer {
  return {
    re: a.re.map((value, i) => value - b.re[i]),
    im: a.im.map((value, i) => value - b.im[i]),
  };
}
