import type { ComplexBuffer } from '@mint-uwb/signal';
import { concatBytes, viewOf } from '../bytes/byte-source';
import { elementCount, formatShape } from './stored-array';

export type NpyType = 'float32' | 'float64' | 'complex64' | 'complex128';

const DESCRIPTIONS: Readonly<Record<NpyType, string>> = {
  float32: '<f4',
  float64: '<f8',
  complex64: '<c8',
  complex128: '<c16',
};

const HEADER_BYTES = 128;
const PREFIX = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59, 1, 0, HEADER_BYTES - 10, 0];

/**
 * The start of a .npy file, always 128 bytes. To record for an unknown time, write a header with
 * far too many frames, append frames, and write the true header over it at the end. If that never
 * happens, `openRecording` still reads every complete frame.
 */
export function encodeNpyHeader(shape: readonly number[], type: NpyType): Uint8Array {
  const lengths = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${DESCRIPTIONS[type]}', 'fortran_order': False, 'shape': (${lengths}), }`;
  const text = `${fields.padEnd(HEADER_BYTES - PREFIX.length - 1)}\n`;
  const header = Uint8Array.from([...PREFIX, ...[...text].map((letter) => letter.charCodeAt(0))]);
  if (header.length > HEADER_BYTES || !shape.every((n) => Number.isSafeInteger(n) && n >= 0)) {
    throw new RangeError(`A .npy header cannot hold the shape ${formatShape(shape)}.`);
  }
  return header;
}

/** Rows of the last axis, such as one frame's response for each anchor, to append after the header. */
export function encodeNpyRows(
  rows: readonly (ComplexBuffer | Float64Array)[],
  type: NpyType,
): Uint8Array {
  const isComplex = type.startsWith('complex');
  const width = type === 'float32' || type === 'complex64' ? 4 : 8;
  const bytes = new Uint8Array(countValues(rows) * width * (isComplex ? 2 : 1));
  const view = viewOf(bytes);
  let at = 0;
  const put = (value: number): void => {
    if (width === 4) view.setFloat32(at, value, true);
    else view.setFloat64(at, value, true);
    at += width;
  };
  for (const row of rows) {
    const { re, im } = 're' in row ? row : { re: row, im: undefined };
    if (!isComplex && im?.some((value) => value !== 0)) {
      throw new RangeError(`Complex values cannot be stored as ${type}.`);
    }
    for (let n = 0; n < re.length; n++) {
      put(re[n]);
      if (isComplex) put(im ? im[n] : 0);
    }
  }
  return bytes;
}

/** A whole .npy file. */
export function encodeNpy(
  shape: readonly number[],
  rows: readonly (ComplexBuffer | Float64Array)[],
  type: NpyType,
): Uint8Array {
  if (countValues(rows) !== elementCount(shape)) {
    throw new RangeError(
      `${countValues(rows)} values do not have the shape ${formatShape(shape)}.`,
    );
  }
  return concatBytes([encodeNpyHeader(shape, type), encodeNpyRows(rows, type)]);
}

function countValues(rows: readonly (ComplexBuffer | Float64Array)[]): number {
  return rows.reduce((sum, row) => sum + ('re' in row ? row.re : row).length, 0);
}
