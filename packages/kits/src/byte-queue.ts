/** The bytes of a binary stream that have come and are not yet used up. */
export interface ByteQueue {
  readonly bytes: Uint8Array;
  /** Over `bytes`. */
  readonly view: DataView;
  /** Where `bytes` starts in the stream. */
  readonly offset: number;
}

export const EMPTY_QUEUE: ByteQueue = queueOf(new Uint8Array(0), 0);

/** Drops the first `used` bytes, and adds a copy of `piece`. */
export function refill({ bytes, offset }: ByteQueue, used: number, piece: Uint8Array): ByteQueue {
  const joined = new Uint8Array(bytes.length - used + piece.length);
  joined.set(bytes.subarray(used));
  joined.set(piece, bytes.length - used);
  return queueOf(joined, offset + used);
}

function queueOf(bytes: Uint8Array, offset: number): ByteQueue {
  return { bytes, view: new DataView(bytes.buffer), offset };
}
