import type { Measurement } from '@mint-uwb/signal';
import type { OpenFile } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import type { RangesEntry, Scene } from '../scene/scene';
import { NumberColumn } from '../tables/number-column';
import { readRangeList, type RangeList } from '../tables/ranges';
import { counted, quote, quoteList } from '../text/wording';
import type { FrameRecording, Timed } from './recording';

/** Rows may come in any order, so their numbers are held in memory: 24 to 36 bytes a range. */
export async function openRanges(
  scene: Scene,
  entry: RangesEntry,
  open: OpenFile,
): Promise<Timed<FrameRecording>> {
  const source = await open(entry.file);
  const anchors = scene.anchors.map(({ id }) => id);
  const list = await readRangeList(source, anchors, entry);
  const rowAt = list.time.ranking();
  const { starts, warnings } = findFrames(source.name, list, rowAt, anchors);

  const timeOf = (frame: number): number => list.time.at(rowAt(starts.at(frame)));
  const found = starts.length - 1;
  const frameCount = found - (list.cutTime === timeOf(found - 1) ? 1 : 0);
  if (frameCount === 0) throw new FormatError(source.name, 'it is cut off in its first frame');

  const measurementsOf = (frame: number): Measurement[] => {
    const rows = anchors.map((): number[] => []);
    for (let rank = starts.at(frame); rank < starts.at(frame + 1); rank++) {
      const row = rowAt(rank);
      if (isMeasured(list.range.at(row))) rows[list.anchor.at(row)].push(row);
    }
    return rows.flatMap((own, n) =>
      own.length > 0 ? [rangeSet(anchors[n], own, list, entry)] : [],
    );
  };

  return {
    kind: 'ranges',
    frameCount,
    span: [timeOf(0), timeOf(frameCount - 1)],
    pulse: scene.pulse,
    warnings: [...list.warnings, ...warnings],
    async *frames() {
      for (let frame = 0; frame < frameCount; frame++) {
        yield { time: timeOf(frame), measurements: measurementsOf(frame) };
      }
    },
  };
}

/** Kits write 0 or -1 for a ranging that failed. */
function isMeasured(range: number): boolean {
  return range > 0;
}

/** The rank of each frame's first row, and then the number of rows. */
function findFrames(
  file: string,
  list: RangeList,
  rowAt: (rank: number) => number,
  anchors: readonly string[],
): { starts: NumberColumn; warnings: string[] } {
  const starts = new NumberColumn();
  const inFrame = new Uint32Array(anchors.length);
  const heard = new Set<number>();
  let failed = 0;
  let time = NaN;
  for (let rank = 0; rank < list.time.length; rank++) {
    const row = rowAt(rank);
    const [anchor, range] = [list.anchor.at(row), list.range.at(row)];
    if (list.time.at(row) !== time) {
      time = list.time.at(row);
      starts.push(rank);
      inFrame.fill(0);
    }
    if (isMeasured(range)) heard.add(anchor);
    else if (!Number.isNaN(range)) failed++;
    if (++inFrame[anchor] > LIMITS.rangesPerFrame) {
      const place = `time ${time}, anchor ${quote(anchors[anchor])}`;
      checkLimit(file, inFrame[anchor], LIMITS.rangesPerFrame, 'ranges a frame', place);
    }
  }
  starts.push(list.time.length);

  const warnings: string[] = [];
  const silent = anchors.filter((_, n) => !heard.has(n));
  if (silent.length > 0) warnings.push(`${file}: there is no range to anchor ${quoteList(silent)}`);
  if (failed > 0) warnings.push(`${file}: took ${counted(failed, 'range')} of 0 or less as missed`);
  return { starts, warnings };
}

/** In rising order, so that the order of the rows cannot change a result. */
function rangeSet(
  anchor: string,
  rows: number[],
  list: RangeList,
  { paths, rangeSigma }: RangesEntry,
): Measurement {
  rows.sort((a, b) => list.range.at(a) - list.range.at(b));
  const amplitudes = list.amplitude.length > 0 ? rows.map((row) => list.amplitude.at(row)) : [NaN];
  return {
    kind: 'ranges',
    anchor,
    paths,
    ranges: rows.map((row) => list.range.at(row)),
    amplitudes: amplitudes.every(Number.isFinite) ? amplitudes : undefined,
    rangeSigma,
  };
}
