import { createTrackCsv } from '@mint-uwb/formats';
import type { Estimate } from '@mint-uwb/slam';

/** Writes a row of `track.csv` as JSON, so that the two agree to the digit. An empty cell is null. */
export function createLineFormat(hasHeight: boolean): (estimate: Estimate) => string {
  const table = createTrackCsv({ height: hasHeight });
  const columns = table.header.trim().split(',');
  return (estimate) => {
    const { status, tag, diagnoses } = estimate;
    const cells = table.formatRow(estimate).trim().split(',');
    const row = columns.map((name, index) => [name, cells[index] ? Number(cells[index]) : null]);
    return JSON.stringify({ ...Object.fromEntries(row), status, tag, diagnoses });
  };
}
