import { arrayFormat, openArray, readVector } from '../arrays/open-array';
import type { ByteSource, OpenFile } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { LIMITS } from '../limits';
import type { FrameTiming } from '../scene/scene';
import type { TableOptions } from '../tables/cell-reader';
import { TIME } from '../tables/columns';
import { NumberColumn } from '../tables/number-column';
import { frameTime } from '../tables/row-times';
import { openTable } from '../tables/table';
import { counted } from '../text/wording';

export interface FrameTimes {
  /** The frames that have both data and a time. */
  readonly count: number;
  readonly span: readonly [first: number, last: number];
  readonly warnings: readonly string[];
  at(frame: number): number;
}

interface TimeList {
  readonly times: NumberColumn;
  readonly warnings: readonly string[];
}

/** The time of each of a recording's frames. */
export async function readFrameTimes(
  timing: FrameTiming,
  frames: { readonly frameCount: number; readonly isCut: boolean },
  open: OpenFile,
): Promise<FrameTimes> {
  if (timing.times === undefined) return evenTimes(frames.frameCount, timing.frameInterval ?? NaN);
  const given = typeof timing.times === 'string' ? { file: timing.times } : timing.times;
  const source = await open(given.file);
  const isVector = !given.columns && (await arrayFormat(source));
  const { times, warnings } = isVector
    ? await readTimeArray(source, given.variable)
    : await readTimeTable(source, given);

  const count = Math.min(times.length, frames.frameCount);
  const excess = Math.abs(times.length - frames.frameCount);
  const mismatch = `it has ${counted(times.length, 'time')} for ${counted(frames.frameCount, 'frame')}`;
  // A recorder that is stopped between writing a frame and its time leaves them one apart.
  if (count === 0 || (excess > 1 && !frames.isCut)) throw new FormatError(source.name, mismatch);
  const isNews = excess > 0 && !(frames.isCut && count === frames.frameCount);
  return {
    count,
    span: [times.at(0), times.at(count - 1)],
    warnings: isNews ? [...warnings, `${source.name}: ${mismatch}; using ${count}`] : warnings,
    at: (frame) => times.at(frame),
  };
}

export function evenTimes(count: number, interval: number): FrameTimes {
  const at = (frame: number): number => frameTime(frame, interval);
  return { count, span: [0, at(count - 1)], warnings: [], at };
}

async function readTimeArray(source: ByteSource, variable?: string): Promise<TimeList> {
  const array = await openArray(source, variable);
  if (array.isComplex) {
    const reason = 'times must be real; in "times", give "file" and the "variable" that holds them';
    throw new FormatError(source.name, reason);
  }
  const times = new NumberColumn();
  for (const time of (await readVector(array, LIMITS.tableRows)).re) {
    const fault = append(times, time);
    if (fault) throw new FormatError(source.name, fault, `value ${times.length}`);
  }
  return { times, warnings: array.warnings };
}

async function readTimeTable(source: ByteSource, options: TableOptions): Promise<TimeList> {
  const table = await openTable(source, { time: TIME }, options);
  const times = new NumberColumn();
  await table.forEachRow((row) => {
    const fault = append(times, row.number('time'));
    if (fault) row.fail(fault);
  });
  return { times, warnings: table.warnings };
}

/** Adds a time, or says why it cannot follow the others. */
function append(times: NumberColumn, time: number): string | undefined {
  const previous = times.length > 0 ? times.at(times.length - 1) : -Infinity;
  if (time < previous) return `the time falls from ${previous} to ${time}; frames must be in order`;
  times.push(time);
  return undefined;
}
