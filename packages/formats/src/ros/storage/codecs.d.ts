// The parts of three packages that are used here. They ship no types.

declare module 'lz4js' {
  const lz4: {
    /** Gives the end of what it wrote. */
    decompressBlock(
      from: Uint8Array,
      to: Uint8Array,
      at: number,
      size: number,
      toAt: number,
    ): number;
  };
  export default lz4;
}

declare module 'lz4js/xxh32.js' {
  const xxh32: { hash(seed: number, bytes: Uint8Array, at: number, size: number): number };
  export default xxh32;
}

declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export default function bitIterator(next: () => Uint8Array | undefined): (bits: number) => number;
}

declare module 'unbzip2-stream/lib/bzip2.js' {
  const bzip2: {
    /** Gives the size of a block, in hundreds of kilobytes. */
    header(bits: (count: number) => number): number;
    /** Unpacks one block. Gives the checksum so far, or null after the last. */
    decompress(
      bits: (count: number) => number,
      write: (byte: number) => void,
      scratch: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
