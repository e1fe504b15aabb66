import { rounded } from '../text/rounding';
import type { TrackPoint } from './track-csv';

export const TUM_HEADER = '# timestamp tx ty tz qx qy qz qw\n';

/**
 * One line of a TUM trajectory, as evo reads it, or nothing without a fix. A tracker knows no
 * orientation, so every pose has the identity. `height` serves where the fix has none.
 */
export function formatTumRow({ time, fix }: TrackPoint, height = 0): string {
  if (!fix) return '';
  return `${time} ${[...fix.position, fix.height ?? height].map(rounded).join(' ')} 0 0 0 1\n`;
}
