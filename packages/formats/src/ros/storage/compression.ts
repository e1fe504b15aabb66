// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- dependants compile this source too
/// <reference path="./codecs.d.ts" />
import { Decompress as ZstdStream, decompress as unzstd } from 'fzstd';
import lz4 from 'lz4js';
import xxh32 from 'lz4js/xxh32.js';
import bitIterator from 'unbzip2-stream/lib/bit_iterator.js';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { concatBytes, viewOf } from '../../bytes/byte-source';
import { FormatError } from '../../format-error';
import { checkLimit, LIMITS } from '../../limits';
import { quote } from '../../text/wording';

// These codecs are plain JavaScript, so they need no file beside a bundle, in Node or in a browser.

const CODECS = new Map<string, (packed: Uint8Array, bytes: Uint8Array) => void>([
  ['bz2', unpackBzip2],
  ['lz4', unpackLz4],
  ['zstd', (packed, bytes) => void unzstd(packed, bytes)],
]);

/** Unpacks a chunk to its `size`. A damaged one throws a plain `Error`. */
export function unpackChunk(
  file: string,
  compression: string,
  packed: Uint8Array,
  size: number,
): Uint8Array {
  if (compression === '' || compression === 'none') return packed;
  const unpack = CODECS.get(compression);
  if (!unpack) {
    const reason = `its chunks are compressed with ${quote(compression)}; bz2, lz4 and zstd can be read`;
    throw new FormatError(file, reason);
  }
  if (size > LIMITS.chunkBytes) throw new RangeError('the chunk is too large');
  const bytes = new Uint8Array(size);
  unpack(packed, bytes);
  return bytes;
}

export function isZstd(bytes: Uint8Array): boolean {
  return bytes[0] === 0x28 && bytes[1] === 0xb5 && bytes[2] === 0x2f && bytes[3] === 0xfd;
}

/** Unpacks a whole file or message, whose size is not known. */
export function unpackZstd(file: string, packed: Uint8Array, limit: number): Uint8Array {
  const blocks: Uint8Array[] = [];
  let size = 0;
  const stream = new ZstdStream((block) => {
    checkLimit(file, (size += block.length), limit, 'unpacked bytes');
    blocks.push(block);
  });
  stream.push(packed, true);
  return concatBytes(blocks);
}

function unpackBzip2(packed: Uint8Array, bytes: Uint8Array): void {
  const pieces = [packed];
  const bits = bitIterator(() => pieces.pop());
  const scratch = new Int32Array(100_000 * bzip2.header(bits));
  let filled = 0;
  const write = (byte: number): void => {
    if (filled === bytes.length) throw new RangeError('the chunk is too long');
    bytes[filled++] = byte;
  };
  let checksum: number | null = 0;
  while (checksum !== null)
    checksum = bzip2.decompress(bits, write, scratch, scratch.length, checksum);
  if (filled < bytes.length) throw new RangeError('the chunk is too short');
}

const LZ4_MAGIC = 0x184d2204;
const LZ4_FLAGS = { dictionary: 1, checksum: 4, size: 8, blockChecksums: 16 };
const LZ4_STORED = 2 ** 31;

/** The library's own walk over a frame checks no bound and no checksum. */
function unpackLz4(packed: Uint8Array, bytes: Uint8Array): void {
  const view = viewOf(packed);
  if (view.getUint32(0, true) !== LZ4_MAGIC) throw new RangeError('it is no LZ4 frame');
  const has = (flag: keyof typeof LZ4_FLAGS): boolean => (packed[4] & LZ4_FLAGS[flag]) !== 0;
  let at = 7 + (has('size') ? 8 : 0) + (has('dictionary') ? 4 : 0);
  let filled = 0;
  for (let word; (word = view.getUint32(at, true)) !== 0;) {
    const size = word % LZ4_STORED;
    const block = packed.subarray(at + 4, at + 4 + size);
    if (block.length < size || filled > bytes.length) throw new RangeError('the frame is torn');
    if (word >= LZ4_STORED) {
      bytes.set(block, filled);
      filled += size;
    } else filled = lz4.decompressBlock(block, bytes, 0, size, filled);
    at += 4 + size + (has('blockChecksums') ? 4 : 0);
  }
  const isIntact =
    filled === bytes.length &&
    (!has('checksum') || view.getUint32(at + 4, true) === xxh32.hash(0, bytes, 0, filled));
  if (!isIntact) throw new RangeError('the frame is damaged');
}
