import { Inflate } from 'fflate';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';

/** Deflate cannot pack more tightly than this. */
const HIGHEST_RATIO = 1032;

/** Enough of an array's start for its header. */
const HEAD_BYTES = 1024;

/** Packed bytes a step. One step can unpack to `HIGHEST_RATIO` times as many. */
const LARGEST_STEP = 2 ** 15;

/** Unpacks raw deflate data until it has `length` bytes or the data end. */
export async function inflate(packed: ByteSource, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(Math.min(length, HIGHEST_RATIO * packed.size));
  let filled = 0;
  const inflater = new Inflate((chunk) => {
    const wanted = chunk.subarray(0, bytes.length - filled);
    bytes.set(wanted, filled);
    filled += wanted.length;
  });
  const step = Math.min(Math.max(length, HEAD_BYTES), LARGEST_STEP);
  for (let offset = 0; offset < packed.size && filled < bytes.length; offset += step) {
    const chunk = await packed.read(offset, step);
    try {
      inflater.push(chunk);
    } catch {
      throw damagedData(packed.name);
    }
  }
  return bytes.subarray(0, filled);
}

export function damagedData(file: string): FormatError {
  return new FormatError(file, 'its compressed data are damaged or cut off');
}

export interface PackedArray {
  readonly packed: ByteSource;
  /** What the file says it unpacks to, in bytes. */
  readonly size: number;
  /** Compares the file's checksum. */
  isIntact(bytes: Uint8Array): boolean;
}

/**
 * Gives a function that opens packed arrays of one file. An array is unpacked only when more than
 * its header is read, and all that are unpacked count towards one limit.
 */
export function createUnpacker(): (array: PackedArray) => ByteSource {
  let total = 0;
  return ({ packed, size, isIntact }) => {
    let head: Promise<Uint8Array> | undefined;
    let whole: Promise<Uint8Array> | undefined;
    const unpackWhole = async (): Promise<Uint8Array> => {
      total += size;
      checkLimit(packed.name, total, LIMITS.unpackedBytes, 'unpacked bytes');
      const bytes = await inflate(packed, size);
      if (bytes.length < size || !isIntact(bytes)) throw damagedData(packed.name);
      return bytes;
    };
    return {
      name: packed.name,
      size,
      async read(offset, length) {
        const end = Math.min(offset + length, size);
        const bytes = await (end <= HEAD_BYTES && size > HEAD_BYTES
          ? (head ??= inflate(packed, HEAD_BYTES))
          : (whole ??= unpackWhole()));
        if (bytes.length < end) throw damagedData(packed.name);
        return bytes.subarray(offset, end);
      },
    };
  };
}

/** Reads the last byte, which unpacks a packed source and so checks its limit and its checksum. */
export async function unpackNow(source: ByteSource): Promise<void> {
  if (source.size > 0) await source.read(source.size - 1, 1);
}
