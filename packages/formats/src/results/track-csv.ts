import type { Covariance, Point } from '@mint-uwb/geometry';
import { rounded, significant } from '../text/rounding';
import { formatCsvRow, type Cell } from './csv';

/** What the writers need of a tracker's estimate. */
export interface TrackPoint {
  readonly time: number;
  readonly status: string;
  /** Where there are several tags. */
  readonly tag?: string;
  readonly fix?: {
    readonly position: Point;
    readonly velocity: Point;
    readonly covariance: Covariance;
    /** Where the height is estimated. */
    readonly height?: number;
    readonly heightVariance?: number;
  };
}

/** The columns that follow `status`, where they are in use. */
export interface TrackColumns {
  /** `z` and `var_z`. */
  readonly height?: boolean;
  readonly tag?: boolean;
}

/** The lines of a `track.csv`, each with its line end. */
export interface TrackCsv {
  readonly header: string;
  formatRow(point: TrackPoint): string;
}

export const TRACK_CSV_HEADER = 'time,x,y,vx,vy,var_x,cov_xy,var_y,status\n';

/** One line of `track.csv`. Without a fix, it has only the time and the status. */
export function formatTrackRow(point: TrackPoint): string {
  return formatCsvRow(planeCells(point));
}

/** A `track.csv` with further columns. */
export function createTrackCsv({ height, tag }: TrackColumns = {}): TrackCsv {
  return {
    header: `${TRACK_CSV_HEADER.trimEnd()}${height ? ',z,var_z' : ''}${tag ? ',tag' : ''}\n`,
    formatRow(point) {
      const cells = planeCells(point);
      const { fix } = point;
      if (height) cells.push(rounded(fix?.height ?? NaN), significant(fix?.heightVariance ?? NaN));
      if (tag) cells.push(point.tag);
      return formatCsvRow(cells);
    },
  };
}

function planeCells({ time, status, fix }: TrackPoint): Cell[] {
  const state = fix
    ? [...[...fix.position, ...fix.velocity].map(rounded), ...fix.covariance.map(significant)]
    : new Array<undefined>(7).fill(undefined);
  return [time, ...state, status];
}
