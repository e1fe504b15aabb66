import type { MatchedLink } from './match-paths';

/** In seconds: so long without a frame that bears the position out, and the track counts as lost. */
const PATIENCE = 1;
/** A true position explains the strongest paths of some anchor. A false one matches mostly weak ones, by chance. */
const CONFIRMING_SHARE = 0.5;
/** In metres. A labelled range is always associated, but further off than this it confirms nothing. */
const CONFIRMING_MISFIT = 1;

/** Tells whether the signal still bears the track out. */
export class Confirmation {
  /** `confirmedAt` is the time of the first fix. */
  constructor(private confirmedAt: number) {}

  statusAfter(time: number, links: readonly MatchedLink[]): 'tracking' | 'lost' {
    const confirming = links.filter(confirms).length;
    if (confirming > 0 && 2 * confirming >= links.length) this.confirmedAt = time;
    return time - this.confirmedAt > PATIENCE ? 'lost' : 'tracking';
  }
}

function confirms(link: MatchedLink): boolean {
  const { observation, ranges, expected, matches } = link;
  if (observation.labelled > 0) return Math.abs(ranges[0] - expected[0]) < CONFIRMING_MISFIT;
  if (observation.paths[0]?.amplitude !== undefined)
    return explainedShare(link) >= CONFIRMING_SHARE;
  // Without amplitudes, and with a map that may lack most VAs, ask only for what it predicts.
  return matches.length > CONFIRMING_SHARE * Math.min(expected.length, ranges.length);
}

/** From 0 to 1: the share of the paths' energy that the map explains. */
function explainedShare({ observation: { paths }, matches }: MatchedLink): number {
  const energy = (index: number): number => (paths[index].amplitude ?? 0) ** 2;
  const total = paths.reduce((sum, _, i) => sum + energy(i), 0);
  return matches.reduce((sum, { measured }) => sum + energy(measured), 0) / (total || 1);
}
