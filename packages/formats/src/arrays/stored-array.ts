import type { ComplexBuffer } from '@mint-uwb/signal';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { decodeNumbers, type NumberType } from './elements';

/** One named thing in a file of arrays. */
export interface Variable {
  /** As MATLAB would write it: `H`, `run.H`, `runs(2).H`, `c{1}`. Empty in a .npy file. */
  readonly name: string;
  readonly shape: readonly number[];
  /** Such as `float32`, `complex int16` or `text`. */
  readonly type: string;
  readonly isComplex: boolean;
  /** Absent if the variable does not hold numbers. */
  readonly open?: () => Promise<StoredArray>;
}

/** An array of numbers that is read a stretch at a time, in the order in which it is stored. */
export interface StoredArray {
  readonly file: string;
  readonly shape: readonly number[];
  readonly isComplex: boolean;
  /** The first index runs fastest, as in MATLAB and Fortran. */
  readonly isColumnMajor: boolean;
  /** The elements that the file really has. In a cut file, fewer than the shape says. */
  readonly available: number;
  readonly warnings: readonly string[];
  /** Fills `target` from element `start` on. For a real array it leaves `im` alone. */
  read(start: number, target: ComplexBuffer): Promise<void>;
}

/** Where the real or the imaginary parts of an array are. */
export interface Part {
  readonly source: ByteSource;
  readonly type: NumberType;
  /** The bytes before the first number, and from each to the next. */
  readonly offset: number;
  readonly stride: number;
}

export function elementCount(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((product, length) => product * length, 1);
}

export function formatShape(shape: readonly number[]): string {
  return `[${shape.join(', ')}]`;
}

/** An array whose parts are interleaved in one source, or lie in two. */
export function storedArray(
  layout: Pick<StoredArray, 'shape' | 'isColumnMajor'>,
  real: Part,
  imaginary?: Part,
): StoredArray {
  const file = real.source.name;
  const parts = imaginary ? [real, imaginary] : [real];
  const held = parts.map(({ source, stride }) => Math.floor(source.size / stride));

  const readPart = async (part: Part, start: number, count: number): Promise<Uint8Array> => {
    const bytes = await part.source.read(start * part.stride, count * part.stride);
    if (bytes.length === count * part.stride) return bytes;
    throw new FormatError(file, 'the file ends in the middle of an array');
  };

  return {
    file,
    shape: layout.shape,
    isColumnMajor: layout.isColumnMajor,
    isComplex: imaginary !== undefined,
    available: Math.min(elementCount(layout.shape), ...held),
    warnings: [],
    async read(start, { re, im }) {
      let bytes = await readPart(real, start, re.length);
      decodeNumbers(bytes.subarray(real.offset), real.type, real.stride, re);
      if (!imaginary) return;
      if (imaginary.source !== real.source) bytes = await readPart(imaginary, start, re.length);
      decodeNumbers(bytes.subarray(imaginary.offset), imaginary.type, imaginary.stride, im);
    },
  };
}

/** Whether two names of fields stand for a real and an imaginary part. */
export function namesComplexParts(real: string, imaginary: string): boolean {
  return ['real imag', 're im', 'r i', 'i q'].includes(`${real} ${imaginary}`.toLowerCase());
}

/** Whether `wanted` is the variable `name` or lies inside it. With no wish, everything is wanted. */
export function leadsTo(name: string, wanted: string | undefined): boolean {
  if (wanted === undefined || wanted === name) return true;
  return wanted.startsWith(name) && '.({'.includes(wanted[name.length]);
}
