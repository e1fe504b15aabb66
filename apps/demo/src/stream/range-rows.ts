import { formatCsvRow, formatScene, type SceneContent } from '@mint-uwb/formats';
import type { Frame, Measurement } from '@mint-uwb/signal';

export const RANGES_FILE = 'ranges.csv';
export const RANGES_HEADER = formatCsvRow(['time', 'anchor', 'range']);

/** The rows of a frame's direct ranges. */
export function formatRangeRows({ time, measurements }: Frame): string {
  const rows = measurements.map((each) =>
    isDirectRange(each) ? formatCsvRow([time, each.anchor, each.ranges[0]]) : '',
  );
  return rows.join('');
}

/** Whether those rows are all that the frame holds. */
export function fitsRangeRows({ measurements, odometry }: Frame): boolean {
  return !odometry && measurements.every(isDirectRange);
}

/** The scene that replays the rows. */
export function formatRangeScene(site: SceneContent, rangeSigma: number | undefined): string {
  const measurements = { kind: 'ranges', paths: 'direct', file: RANGES_FILE, rangeSigma } as const;
  return formatScene({ ...site, odometry: undefined, measurements });
}

function isDirectRange(each: Measurement): each is Measurement & { kind: 'ranges' } {
  return each.kind === 'ranges' && each.paths === 'direct';
}
