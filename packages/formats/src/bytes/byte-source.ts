import { checkLimit } from '../limits';
import { encodeUtf8 } from '../text/encoding';

/** A file, wherever it is kept. */
export interface ByteSource {
  /** Stands for the file in messages. Its ending may tell the format. */
  readonly name: string;
  readonly size: number;
  /** Gives fewer bytes than `length` only at the end of the file. Readers do not change them. */
  read(offset: number, length: number): Promise<Uint8Array>;
  /** Opens another file of its folder, where a ROS 2 recording has several. */
  openBeside?(name: string): Promise<ByteSource>;
}

/** Opens a file by the path that a scene gives for it. */
export type OpenFile = (path: string) => Promise<ByteSource>;

/** A file in memory. Text is stored as UTF-8. */
export function memorySource(name: string, content: Uint8Array | string): ByteSource {
  const bytes = typeof content === 'string' ? encodeUtf8(content) : content;
  return {
    name,
    size: bytes.length,
    read: async (offset, length) => bytes.subarray(offset, offset + length),
  };
}

/** A stretch of a file, as a file of its own. It ends early if the file does. */
export function sliceSource(source: ByteSource, start: number, length = Infinity): ByteSource {
  const size = Math.max(0, Math.min(length, source.size - start));
  return {
    name: source.name,
    size,
    read: async (offset, count) =>
      offset < size
        ? source.read(start + offset, Math.min(count, size - offset))
        : new Uint8Array(0),
  };
}

/** Up to `length` bytes from the start. */
export function readHead(source: ByteSource, length: number): Promise<Uint8Array> {
  return source.read(0, Math.min(length, source.size));
}

/** The whole file, unless it has more than `limit` bytes. */
export async function readWhole(source: ByteSource, limit: number): Promise<Uint8Array> {
  checkLimit(source.name, source.size, limit, 'bytes');
  return source.read(0, source.size);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
