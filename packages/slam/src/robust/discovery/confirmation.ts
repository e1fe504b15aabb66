import { distance } from '@mint-uwb/geometry';
import type { Site } from '../site/site';
import { positionOf } from '../site/site-anchor';
import type { VirtualAnchor } from '../site/virtual-anchor';
import { COMPARISON } from '../tuning';
import { echoOf } from './explanation';
import type { Explanation } from './explanation';
import { axisOf, bestScatterer, pointsOf } from './model-comparison';
import type { Comparison } from './model-comparison';
import type { SegmentPoint } from './segment';

/** `undecided`: the walk has not yet told. `clutter`: the peaks are real, but no VA's. */
export type Confirmation =
  | { readonly verdict: 'image' | 'undecided' }
  | { readonly verdict: 'clutter'; readonly cause?: Explanation };

const beats = (a: Explanation, b?: Explanation): boolean =>
  !b || a.score - b.score > COMPARISON.margin + COMPARISON.marginShare * a.score;

/** Whether the walk has settled where a VA is. */
function isSettled({ image, runnerUp }: Comparison): boolean {
  const { hits, covariance, position } = image;
  if (hits.length < COMPARISON.leastMatches || !beats(image, runnerUp)) return false;
  const { from, across } = axisOf(pointsOf(hits));
  const variance =
    hits.reduce((sum, { point }) => sum + point.frame.keyframe.moment.positionVariance, 0) /
    hits.length;
  return (
    Math.sqrt(covariance[0] + covariance[2]) <
      COMPARISON.vaguestBearing * distance(position, from) &&
    across > COMPARISON.leastBend * Math.sqrt(variance)
  );
}

/** Decides whether some peaks are a VA's. `self` is the VA that has them now, if any. */
export function confirm(
  comparison: Comparison,
  segment: readonly SegmentPoint[],
  site: Site,
  self?: VirtualAnchor,
): Confirmation {
  const { image } = comparison;
  const { anchor } = image.link;
  if (image.score < COMPARISON.leastScore) return { verdict: 'undecided' };
  // A wall that the agent walks along sounds just like an echo, so only a turn decides between them.
  const [echo] = site
    .sources(anchor)
    .filter(
      (source) =>
        source !== self &&
        (source.isDirect || source.statistics.peakEvidence > COMPARISON.parentEvidence),
    )
    .flatMap(({ position }) => echoOf(position, image, segment) ?? [])
    .sort((a, b) => b.score - a.score);
  if (echo && beats(echo, image)) return { verdict: 'clutter', cause: echo };
  if (!beats(image, echo) || !isSettled(comparison)) return { verdict: 'undecided' };
  const gap = distance(image.position, positionOf(anchor));
  if (gap < COMPARISON.nearestImage) return { verdict: 'clutter' };
  const scatterer = bestScatterer(image, segment);
  const lead = image.score - scatterer.score;
  if (lead < -COMPARISON.scattererMargin) return { verdict: 'clutter', cause: scatterer };
  const needed =
    COMPARISON.furnitureOdds * Math.exp(-gap / COMPARISON.furnitureReach) -
    COMPARISON.scattererMargin / 2;
  return { verdict: lead > needed ? 'image' : 'undecided' };
}
