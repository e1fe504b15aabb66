import type { Point } from '@mint-uwb/geometry';
import type { Random } from '../random';

/** A link's error at a place and a height, in metres. */
export type LinkDrift = (position: Point, height: number) => number;

/** The sum of so many waves is close to Gaussian. */
const WAVES = 48;

/**
 * A smooth random field, as a sum of plane waves with Gaussian wave vectors. Its values at two
 * places a distance d apart have the covariance sigma² exp(-d² / (2 length²)).
 */
export function createLinkDrift(sigma: number, length: number, random: Random): LinkDrift {
  if (sigma === 0) return () => 0;
  const waves = Array.from({ length: WAVES }, () => ({
    rates: [0, 1, 2].map(() => random.normal(1 / length)),
    phase: random.uniform(0, 2 * Math.PI),
  }));
  const amplitude = sigma * Math.sqrt(2 / WAVES);
  return ([x, y], height) =>
    waves.reduce(
      (sum, { rates, phase }) =>
        sum + amplitude * Math.cos(rates[0] * x + rates[1] * y + rates[2] * height + phase),
      0,
    );
}
