import type { MatchedLink } from './match-paths';

/** In seconds: so long without a frame that bears the position out, and the track counts as lost. */
const PATIENCE = 1;
/** The mean support of a frame's links that bears the position out. Chance gives less, and one shadowed anchor of two more. */
const LEAST_SUPPORT = 0.4;
/** In metres. A labelled range is always associated, but further off than this it supports nothing. */
const LARGEST_MISFIT = 1;

/** Tells whether the signal still bears the track out. */
export class Confirmation {
  /** `confirmedAt` is the time of the first fix. */
  constructor(private confirmedAt: number) {}

  statusAfter(time: number, links: readonly MatchedLink[]): 'tracking' | 'lost' {
    const support = links.reduce((sum, link) => sum + supportOf(link), 0) / links.length;
    if (support >= LEAST_SUPPORT) this.confirmedAt = time;
    return time - this.confirmedAt > PATIENCE ? 'lost' : 'tracking';
  }
}

/** From 0 to 1: how well the map explains a link from the predicted position. */
function supportOf({ observation, ranges, expected, matches }: MatchedLink): number {
  const { paths, labelled } = observation;
  if (labelled > 0) return Math.abs(ranges[0] - expected[0]) < LARGEST_MISFIT ? 1 : 0;

  const energies = paths.map(({ amplitude = 0 }) => amplitude ** 2);
  const total = energies.reduce((sum, energy) => sum + energy, 0);
  if (total > 0) return matches.reduce((sum, { measured }) => sum + energies[measured], 0) / total;
  // Without amplitudes, and with a map that may lack most VAs, ask only for what it predicts.
  return matches.length / (Math.min(expected.length, ranges.length) || 1);
}
