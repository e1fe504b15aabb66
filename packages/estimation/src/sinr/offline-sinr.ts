import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import { pooledSinr, powerAtOneMetre } from './moment-sinr';
import { SINR_WINDOW_DEFAULTS } from './online-sinr';
import type { SinrWindowOptions } from './online-sinr';

/** One path, heard from a known position. */
export interface PathSample {
  readonly position: Point;
  /** The path's length, in metres. */
  readonly range: number;
  /** A linear magnitude. */
  readonly amplitude: number;
}

/**
 * The mean SINR of one path over a walk with known positions, as a power ratio, or `undefined` if
 * there are too few samples. The walk is cut into stretches of `maxDistance`, and the moment
 * estimator pools them, so a reflector may be stronger from one place than from another.
 */
export function offlineSinr(
  samples: readonly PathSample[],
  {
    maxDistance = SINR_WINDOW_DEFAULTS.maxDistance,
    minSamples = SINR_WINDOW_DEFAULTS.minSamples,
    minSpacing = SINR_WINDOW_DEFAULTS.minSpacing,
  }: Omit<SinrWindowOptions, 'minDistance'> = {},
): number | undefined {
  const stretches: number[][] = [];
  let first: Point | undefined;
  let last: Point | undefined;
  for (const { position, range, amplitude } of samples) {
    if (last && distance(position, last) < minSpacing) continue;
    if (!first || distance(position, first) > maxDistance) {
      stretches.push([]);
      first = position;
    }
    stretches[stretches.length - 1].push(powerAtOneMetre(amplitude, range));
    last = position;
  }
  const usable = stretches.filter((powers) => powers.length > 1);
  const count = usable.reduce((sum, powers) => sum + powers.length, 0);
  return count >= minSamples ? pooledSinr(usable) : undefined;
}
