/** Complex samples, as two arrays of one length. */
export interface ComplexBuffer {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A buffer of zeros. */
export function complexBuffer(length: number): ComplexBuffer {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

/** target = a b, over the length of `b`. The target may be one of the factors. */
export function multiplyInto(target: ComplexBuffer, a: ComplexBuffer, b: ComplexBuffer): void {
  const { re, im } = target;
  const { re: aRe, im: aIm } = a;
  const { re: bRe, im: bIm } = b;
  for (let n = 0; n < bRe.length; n++) {
    const real = aRe[n] * bRe[n] - aIm[n] * bIm[n];
    im[n] = aRe[n] * bIm[n] + aIm[n] * bRe[n];
    re[n] = real;
  }
}

/** The index of the sample of greatest magnitude. */
export function strongestIndex({ re, im }: ComplexBuffer): number {
  let strongest = 0;
  for (let n = 1; n < re.length; n++) {
    if (re[n] ** 2 + im[n] ** 2 > re[strongest] ** 2 + im[strongest] ** 2) strongest = n;
  }
  return strongest;
}
