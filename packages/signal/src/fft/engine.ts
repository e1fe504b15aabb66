import type { ComplexBuffer } from '../complex';

/** Replaces x by X[k] = scale * sum of x[n] exp(-j 2 pi k n / N), for the one N it was made for. */
export type Transform = (values: ComplexBuffer, scale: number) => void;

export function nextPowerOfTwo(least: number): number {
  let power = 1;
  while (power < least) power *= 2;
  return power;
}

/** With the parts exchanged, a forward transform is an inverse one. Nothing is copied. */
export function exchangeParts({ re, im }: ComplexBuffer): ComplexBuffer {
  return { re: im, im: re };
}
