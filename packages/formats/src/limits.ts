import { GEOMETRY_LIMITS } from '@mint-uwb/geometry';
import { FormatError } from './format-error';

const MEBIBYTE = 2 ** 20;

/** Far above real use. A reader checks a limit before it allocates what the file asks for. */
export const LIMITS = {
  anchors: 256,
  walls: GEOMETRY_LIMITS.walls,
  /** Of one anchor in one frame. An M-sequence of order 16 has 65,535. */
  samplesPerResponse: 2 ** 18,
  /** Of all anchors in one frame, and of a calibration measurement's repeats together. */
  samplesPerFrame: 2 ** 23,
  /** Of one anchor in one frame. */
  rangesPerFrame: 1_000,
  /** In a map that is read back. */
  virtualAnchors: 100_000,
  /** Levels of JSON, of MATLAB structs and cells, or of groups and blocks in a drawing. */
  nesting: 64,
  /** In one .npz or .mat file. */
  variables: 10_000,
  /** In one list of Touchstone files. */
  files: 100_000,
  tableRows: 20_000_000,
  /** Ranges or differences in one recording. */
  readings: 200_000_000,
  /** Different names of anchors, or of tags, in one recording. */
  radioNames: 65_536,
  /** Of a NumPy or MATLAB matrix that is read as a table. */
  matrixCells: 10_000_000,
  /** Or connections, in one file of a ROS recording. */
  topics: 65_536,
  /** One chunk or message of a ROS recording, once unpacked. */
  chunkBytes: 512 * MEBIBYTE,
  lineBytes: MEBIBYTE,
  /** A scene, a plan or a map as JSON. */
  jsonBytes: 32 * MEBIBYTE,
  /** A text file that is held whole: a drawing or a Touchstone file. */
  textBytes: 256 * MEBIBYTE,
  /** A compressed array, once unpacked, a MATLAB v7.3 file, and a ROS file that is compressed whole. */
  unpackedBytes: 1024 * MEBIBYTE,
} as const;

/** Refuses a `count` of `what` above its limit. */
export function checkLimit(
  file: string,
  count: number,
  limit: number,
  what: string,
  place?: string,
): void {
  if (count <= limit) return;
  const reason = `${withThousands(count)} ${what} are more than the limit of ${withThousands(limit)}`;
  throw new FormatError(file, reason, place);
}

/** With commas between thousands. `toLocaleString` would load locale data for it. */
export function withThousands(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
