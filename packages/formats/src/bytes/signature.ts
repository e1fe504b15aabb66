export type BinaryFormat =
  'npy' | 'zip' | 'mat5' | 'hdf5' | 'gzip' | 'xls' | 'mcap' | 'bag' | 'sqlite' | 'zstd';

/** Enough to see every signature. MATLAB v7.3 puts 512 bytes of its own before HDF5's. */
export const SIGNATURE_BYTES = 520;

const SIGNATURES: readonly [format: BinaryFormat, offset: number, mark: string][] = [
  ['npy', 0, '\x93NUMPY'],
  ['zip', 0, 'PK\x03\x04'],
  ['zip', 0, 'PK\x05\x06'],
  ['hdf5', 0, '\x89HDF\r\n\x1a\n'],
  ['hdf5', 512, '\x89HDF\r\n\x1a\n'],
  ['mat5', 124, '\x00\x01IM'],
  ['mat5', 124, '\x01\x00MI'],
  ['mcap', 0, '\x89MCAP'],
  ['bag', 0, '#ROSBAG V'],
  ['sqlite', 0, 'SQLite format 3\0'],
  ['zstd', 0, '\x28\xb5\x2f\xfd'],
  ['gzip', 0, '\x1f\x8b'],
  ['xls', 0, '\xd0\xcf\x11\xe0'],
];

/** The binary format that a file's first bytes announce, whatever its name says. */
export function binaryFormat(head: Uint8Array): BinaryFormat | undefined {
  return SIGNATURES.find(([, offset, mark]) =>
    [...mark].every((letter, n) => head[offset + n] === letter.charCodeAt(0)),
  )?.[0];
}
