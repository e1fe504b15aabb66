import type { Kit } from '@mint-uwb/kits';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { rosFormat } from '../ros/ros-format';
import { TIME } from '../tables/columns';
import { readDifferenceTable } from '../tables/differences';
import { readRangeTable } from '../tables/ranges';
import { openTable } from '../tables/table';
import { findKit, readKitRanges } from './kit-log';
import type { Readings } from './readings';
import type { ReadingRequest } from './request';

const ROS_KEYS = ['topic', 'topics', 'fields', 'unit', 'clock'] as const;

/** Reads the ranges or differences of a table, a kit's log or a ROS recording, told by content. */
export async function readReadings(
  source: ByteSource,
  request: ReadingRequest,
  definitions: readonly ByteSource[],
): Promise<Readings> {
  if (await rosFormat(source)) {
    const ros = await import('../ros/ros');
    return ros.readRosRanges(await ros.openRosRecording(source, definitions), request);
  }
  const stray = ROS_KEYS.find((key) => request[key] !== undefined);
  if (stray)
    throw new FormatError(source.name, `it is no ROS recording, so "${stray}" does not apply`);
  const readTable = (): Promise<Readings> =>
    (request.kind === 'tdoa' ? readDifferenceTable : readRangeTable)(source, request);
  if (request.columns) return readTable();
  return asKitOrTable(source, (kit) => readKitRanges(source, kit, request), readTable);
}

/** A table's cells may look like a kit's lines, so a file with a header is tried as a table first. */
export async function asKitOrTable<Result>(
  source: ByteSource,
  readLog: (kit: Kit) => Promise<Result>,
  readTable: () => Promise<Result>,
): Promise<Result> {
  const kit = await findKit(source);
  if (!kit) return readTable();
  try {
    const table = await openTable(source, { time: TIME });
    if (table.headings.length > 1) return await readTable();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
  return readLog(kit);
}
