import { formatCsvRow, formatScene, type SceneContent } from '@mint-uwb/formats';
import type { Measurement, RangeSet } from '@mint-uwb/signal';
import type { StreamFrame } from './stream-reader';

/** A stream's direct ranges, or else its TDoA, as a table that `track` replays. */
export interface FrameTable {
  readonly file: string;
  readonly header: string;
  formatRows(frame: StreamFrame): string;
  /** Whether those rows are all that the frame holds. */
  fits(frame: StreamFrame): boolean;
  /** The scene that replays the rows. */
  formatScene(site: SceneContent, rangeSigma?: number): string;
}

export const TABLE_FILES = { ranges: 'ranges.csv', tdoa: 'tdoa.csv' } as const;

/** The table for a stream that begins with this frame. It has a `tag` column if the frame has a tag. */
export function tableFor(first: StreamFrame): FrameTable {
  const isTdoa = first.measurements.length === 0 && first.differences !== undefined;
  const hasTags = first.tag !== undefined;
  const file = TABLE_FILES[isTdoa ? 'tdoa' : 'ranges'];
  const headings = isTdoa ? ['anchor_a', 'anchor_b', 'difference'] : ['anchor', 'range'];
  // A table without tags would mix a later tag's rows with the others.
  const belongs = ({ tag }: StreamFrame): boolean => hasTags === (tag !== undefined);
  const cellsOf = ({ measurements, differences = [] }: StreamFrame): (string | number)[][] =>
    isTdoa
      ? differences.map(({ anchors, difference }) => [...anchors, difference])
      : measurements.filter(isDirectRange).map(({ anchor, ranges }) => [anchor, ranges[0]]);
  return {
    file,
    header: formatCsvRow(['time', ...headings, ...(hasTags ? ['tag'] : [])]),
    formatRows(frame) {
      const { time, ownTime = time, tag } = frame;
      const rows = belongs(frame) ? cellsOf(frame) : [];
      return rows
        .map((cells) => formatCsvRow([ownTime, ...cells, ...(hasTags ? [tag] : [])]))
        .join('');
    },
    fits(frame) {
      const { measurements, differences = [], odometry } = frame;
      const count = measurements.length + differences.length;
      return belongs(frame) && !odometry && cellsOf(frame).length === count;
    },
    formatScene: (site, rangeSigma) =>
      formatScene({
        ...site,
        odometry: undefined,
        measurements: isTdoa
          ? { kind: 'tdoa', file }
          : { kind: 'ranges', paths: 'direct', file, rangeSigma },
      }),
  };
}

function isDirectRange(each: Measurement): each is Measurement & RangeSet {
  return each.kind === 'ranges' && each.paths === 'direct';
}
