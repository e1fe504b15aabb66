import { readHead, readWhole, type ByteSource } from '../bytes/byte-source';
import { binaryFormat, SIGNATURE_BYTES, type BinaryFormat } from '../bytes/signature';
import { FormatError } from '../format-error';
import { withThousands, LIMITS } from '../limits';
import { decodeText, detectEncoding, type Encoding } from './encoding';

/** Some lines of a file, without their ends. */
export interface LineBatch {
  readonly lines: readonly string[];
  /** The number of the first of them, from 1. */
  readonly firstLine: number;
  /** The file stops in the last of them, with no line end. */
  readonly isUnfinished: boolean;
}

/** Small enough that a batch's strings die young, which keeps the heap small. */
const BATCH_BYTES = 2 ** 16;

/** Two carriage returns come from writing CRLF to a file that Windows opened as text. */
const LINE_END = /\r{0,2}\n|\r/;

const NOT_TEXT: Readonly<Record<BinaryFormat, string>> = {
  npy: 'it is a NumPy array, and text is expected here',
  mat5: 'it is a MATLAB file, and text is expected here',
  hdf5: 'it is an HDF5 or MATLAB v7.3 file, and text is expected here',
  zip: 'it is a ZIP archive or a workbook, and text is expected here',
  xls: 'it is an Excel workbook of the old kind; save it as .xlsx or CSV',
  mcap: 'it is an MCAP file, and text is expected here',
  bag: 'it is a ROS bag, and text is expected here',
  sqlite: 'it is an SQLite database, and text is expected here',
  zstd: 'it is compressed with zstd; unpack it first',
  gzip: 'it is compressed with gzip; unpack it first',
};

/** A whole file as text, from UTF-8, UTF-16 or Windows-1252, with `\n` for every line end. */
export async function readText(
  source: ByteSource,
  limit: number = LIMITS.textBytes,
): Promise<string> {
  const encoding = await encodingOf(source);
  const text = decodeText(await readWhole(source, limit), encoding);
  return text.replace(/\r{1,2}\n|\r/g, '\n');
}

/** The lines of a file of any length, decoded as by `readText`. */
export async function* readLines(source: ByteSource): AsyncGenerator<LineBatch> {
  const encoding = await encodingOf(source);
  let firstLine = 1;
  for (let offset = 0; offset < source.size;) {
    const bytes = await readWholeLines(source, offset, encoding, firstLine);
    const lines = decodeText(bytes, encoding).split(LINE_END);
    const isUnfinished = lines.at(-1) !== '';
    if (!isUnfinished) lines.pop();
    yield { lines, firstLine, isUnfinished };
    firstLine += lines.length;
    offset += bytes.length;
  }
}

async function encodingOf(source: ByteSource): Promise<Encoding> {
  const head = await readHead(source, SIGNATURE_BYTES);
  const format = binaryFormat(head);
  if (format) throw new FormatError(source.name, NOT_TEXT[format]);
  const mark = head.subarray(0, 4).join();
  if (mark === '255,254,0,0' || mark === '0,0,254,255') {
    throw new FormatError(source.name, 'it is encoded as UTF-32; save it as UTF-8');
  }
  return detectEncoding(head);
}

async function readWholeLines(
  source: ByteSource,
  offset: number,
  encoding: Encoding,
  line: number,
): Promise<Uint8Array> {
  for (const length of [BATCH_BYTES, LIMITS.lineBytes]) {
    const bytes = await source.read(offset, Math.min(length, source.size - offset));
    if (offset + bytes.length >= source.size) return bytes;
    const end = afterLastLineEnd(bytes, encoding);
    if (end > 0) return bytes.subarray(0, end);
  }
  const reason = `it is longer than the limit of ${withThousands(LIMITS.lineBytes)} bytes`;
  throw new FormatError(source.name, reason, `line ${line}`);
}

function afterLastLineEnd(bytes: Uint8Array, encoding: Encoding): number {
  const width = encoding === '8-bit' ? 1 : 2;
  const low = encoding === 'utf-16be' ? 1 : 0;
  // Carriage returns at the very end may belong to a line feed that is not read yet.
  let isAtEnd = true;
  for (let at = bytes.length - width; at >= 0; at -= width) {
    const code = width === 1 || bytes[at + 1 - low] === 0 ? bytes[at + low] : -1;
    if (code === 0x0a || (code === 0x0d && !isAtEnd)) return at + width;
    if (code !== 0x0d) isAtEnd = false;
  }
  return 0;
}
