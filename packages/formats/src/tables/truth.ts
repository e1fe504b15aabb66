import type { Point } from '@mint-uwb/geometry';
import { readHead, type ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { findTag } from '../readings/select';
import { rosFormat } from '../ros/ros-format';
import { decodeText, detectEncoding } from '../text/encoding';
import { counted } from '../text/wording';
import type { TableOptions } from './cell-reader';
import { COMMENT_MARK } from './cells';
import { TRUE_HEIGHT, TRUTH_COLUMNS } from './columns';
import { findHeader } from './header';
import { openTable } from './table';

export interface TimedPosition {
  readonly time: number;
  readonly position: Point;
  /** Only where heights were asked for, and the truth has one. */
  readonly height?: number;
  /** Only where the truth has several tags. */
  readonly tag?: string;
}

export interface Truth {
  /** In the order of time. There is at least one. */
  readonly positions: readonly TimedPosition[];
  /** Whose they are, where they are one tag's and the truth names it. */
  readonly tag?: string;
  readonly warnings: readonly string[];
}

export interface TruthOptions extends TableOptions {
  /** Where the truth has several tags, read only this one. */
  readonly tag?: string;
  /** Read `z` too. */
  readonly heights?: boolean;
  /** Of a ROS recording. It may have `{tag}` in it, and `/tf:body` names a transform's frame. */
  readonly topic?: string;
}

const TUM_COLUMNS = ['time', 'x', 'y', 'z', '', '', '', ''];
const HEAD_BYTES = 4096;

/** How far the length of a quaternion may be from 1, once it is printed with few digits. */
const QUATERNION_TOLERANCE = 0.02;

/** A tag is empty where the file names none. */
type TaggedPosition = TimedPosition & { readonly tag: string };

interface TaggedTruth extends Truth {
  readonly positions: readonly TaggedPosition[];
}

/**
 * Reads a table with the columns `time`, `x` and `y`, in which a row with no position is a gap; or
 * the poses of a ROS recording.
 */
export async function readTruth(source: ByteSource, options: TruthOptions = {}): Promise<Truth> {
  const read = (await rosFormat(source)) ? readRosTruth : readTruthTable;
  const { positions, warnings } = await read(source, options);
  const tags = [...new Set(positions.map(({ tag }) => tag))];
  if (tags.length > 1 && options.tag === undefined) return { positions, warnings };
  const sole = tags.length > 1 ? findTag(source.name, tags, options.tag ?? '') : tags[0];
  const own = positions.filter(({ tag }) => tag === sole);
  return {
    positions: own.map(({ time, position, height }) => ({
      time,
      position,
      ...(height !== undefined && { height }),
    })),
    ...(sole !== '' && { tag: sole }),
    warnings,
  };
}

async function readRosTruth(
  source: ByteSource,
  { topic, heights }: TruthOptions,
): Promise<TaggedTruth> {
  const ros = await import('../ros/ros');
  return ros.readRosPositions(await ros.openRosRecording(source), topic, heights);
}

async function readTruthTable(source: ByteSource, options: TruthOptions): Promise<TaggedTruth> {
  if (options.topic !== undefined) {
    throw new FormatError(source.name, 'it is no ROS recording, so it has no topics');
  }
  const columns = options.columns ?? ((await isBareTum(source)) ? TUM_COLUMNS : undefined);
  const specs = { ...TRUTH_COLUMNS, ...(options.heights && { z: TRUE_HEIGHT }) };
  const table = await openTable(source, specs as Required<typeof specs>, { ...options, columns });
  table.require('time', 'x', 'y');
  const all: TaggedPosition[] = [];
  let gaps = 0;
  await table.forEachSoundRow((row) => {
    const time = row.number('time');
    const [x, y] = [row.optionalNumber('x'), row.optionalNumber('y')];
    const height = row.optionalNumber('z');
    if (x === undefined || y === undefined) gaps++;
    else
      all.push({
        time,
        position: [x, y],
        ...(height !== undefined && { height }),
        tag: row.text('tag'),
      });
  });
  if (all.length === 0) throw new FormatError(source.name, 'the table has no positions');
  const warnings = [...table.warnings];
  if (gaps > 0) warnings.push(`${source.name}: left out ${counted(gaps, 'row')} with no position`);
  return { positions: all.sort((a, b) => a.time - b.time), warnings };
}

/** Whether it is a TUM trajectory with no header, as evo writes: time, position and quaternion. */
export async function isBareTum(source: ByteSource): Promise<boolean> {
  const head = await readHead(source, HEAD_BYTES);
  const lines = decodeText(head, detectEncoding(head)).split(/[\r\n]+/);
  const first = lines.find((line) => line.trim() !== '' && !COMMENT_MARK.test(line)) ?? '';
  const numbers = first.trim().split(/\s+/).map(Number);
  return (
    numbers.length === TUM_COLUMNS.length &&
    numbers.every(Number.isFinite) &&
    Math.abs(Math.hypot(...numbers.slice(4)) - 1) < QUATERNION_TOLERANCE &&
    findHeader(lines, Object.values(TRUTH_COLUMNS))?.headings.length !== numbers.length
  );
}
