import type { Covariance, Point } from '@mint-uwb/geometry';
import { rounded, significant } from '../text/rounding';
import { formatCsvRow } from './csv';

/** What the writers need of a tracker's estimate. */
export interface TrackPoint {
  readonly time: number;
  readonly status: string;
  readonly fix?: {
    readonly position: Point;
    readonly velocity: Point;
    readonly covariance: Covariance;
  };
}

export const TRACK_CSV_HEADER = 'time,x,y,vx,vy,var_x,cov_xy,var_y,status\n';

/** One line of `track.csv`. Without a fix, it has only the time and the status. */
export function formatTrackRow({ time, status, fix }: TrackPoint): string {
  const state = fix
    ? [...[...fix.position, ...fix.velocity].map(rounded), ...fix.covariance.map(significant)]
    : new Array<undefined>(7).fill(undefined);
  return formatCsvRow([time, ...state, status]);
}
