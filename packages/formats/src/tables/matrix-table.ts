import { complexBuffer } from '@mint-uwb/signal';
import { openArray } from '../arrays/open-array';
import { elementCount, formatShape } from '../arrays/stored-array';
import { memorySource, type ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import type { TableOptions } from './cell-reader';

/**
 * A matrix in a NumPy or MATLAB file as lines of text, one for each row, so that the one table
 * reader serves it too. Numbers keep all their digits.
 */
export async function matrixAsText(
  source: ByteSource,
  { variable, columns }: TableOptions,
): Promise<ByteSource> {
  const array = await openArray(source, variable);
  const { shape, available } = array;
  const fail = (reason: string): FormatError =>
    new FormatError(source.name, reason, `shape ${formatShape(shape)}`);
  if (array.isComplex || shape.length !== 2) throw fail('a table must be a real matrix');
  const [rows, width] = shape;
  if (columns?.length !== width) {
    throw fail(`name its ${width} columns, with "columns" beside its "file" in the scene`);
  }
  checkLimit(source.name, elementCount(shape), LIMITS.matrixCells, 'cells');
  if (available < elementCount(shape)) throw fail('the file is cut off');

  const values = complexBuffer(available);
  await array.read(0, values);
  const [rowStride, columnStride] = array.isColumnMajor ? [1, rows] : [width, 1];
  const lines = Array.from({ length: rows }, (_, row) =>
    columns.map((_, column) => values.re[row * rowStride + column * columnStride]).join(),
  );
  return memorySource(source.name, `${lines.join('\n')}\n`);
}
