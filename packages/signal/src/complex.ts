/** Complex samples, as two arrays of one length. */
export interface ComplexBuffer {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A buffer of zeros. */
export function complexBuffer(length: number): ComplexBuffer {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}
