import { distance } from '@mint-uwb/geometry';
import type { Building } from '../map/building';
import type { Radio } from '../map/radio';
import type { Source } from '../map/source';
import { axisOf, bestEcho, bestScatterer } from './contest';
import type { Contest } from './contest';
import type { Explanation } from './explanation';
import type { TrailPoint } from './trail';

/** In nepers against clutter, and in matches: what a new source must have. */
const LEAST_SCORE = 30;
const LEAST_MATCHES = 14;
/** It must beat its mirror image and any echo by this many nepers plus this share of its score. */
const MARGIN = 8;
const MARGIN_SHARE = 0.06;
/** In nepers: a scatterer this much better than the image is believed. */
const SCATTERER_MARGIN = 4;
/**
 * Furniture is loud only near an antenna, and is then the likelier cause. An image at the anchor
 * must beat it by this many nepers, which fade over so many metres.
 */
const FURNITURE_ODDS = 40;
const FURNITURE_REACH = 2.5;
/** In radians. A vaguer bearing is too far from linear for the filter. */
const VAGUEST_BEARING = 0.05;
/** The walk must leave its line by this many standard deviations of the position to tell left from right. */
const LEAST_BEND = 2.5;
/** In metres: an image this near its anchor is the direct path. */
const NEAREST_IMAGE = 0.3;
/** In nepers: a source with this much evidence can have echoes. */
const PARENT_EVIDENCE = 15;

/** `undecided`: the walk has not yet told. `clutter`: the paths are real, but no VA's. */
export type Judgement =
  | { readonly verdict: 'image' | 'undecided' }
  | { readonly verdict: 'clutter'; readonly cause?: Explanation };

const beats = (a: Explanation, b?: Explanation): boolean =>
  !b || a.score - b.score > MARGIN + MARGIN_SHARE * a.score;

/** Whether the walk has settled where a source is. */
export function isSettled({ image, rival }: Contest): boolean {
  const { matches, covariance, position, score } = image;
  if (score < LEAST_SCORE || matches.length < LEAST_MATCHES || !beats(image, rival)) return false;
  const { from, across } = axisOf(matches);
  const positionVariance =
    matches.reduce((sum, { point }) => sum + point.frame.positionVariance, 0) / matches.length;
  return (
    Math.sqrt(covariance[0] + covariance[2]) < VAGUEST_BEARING * distance(position, from) &&
    across > LEAST_BEND * Math.sqrt(positionVariance)
  );
}

/** Judges whether some paths are a VA's. `self` is the source that has them now, if any. */
export function judge(
  contest: Contest,
  trail: readonly TrailPoint[],
  radio: Radio,
  building: Building,
  self?: Source,
): Judgement {
  const { image } = contest;
  if (image.score < LEAST_SCORE) return { verdict: 'undecided' };
  const parents = building
    .sources(radio)
    .filter(
      (source) =>
        source !== self && (source.isDirect || source.hearing.peakEvidence > PARENT_EVIDENCE),
    )
    .map((source) => source.locate().position);
  // A wall that the agent walks along sounds just like an echo, so only a turn decides between them.
  const echo = bestEcho(image, parents, trail, radio);
  if (echo && beats(echo, image)) return { verdict: 'clutter', cause: echo };
  if (!beats(image, echo) || !isSettled(contest)) return { verdict: 'undecided' };
  const gap = distance(image.position, radio.position);
  if (gap < NEAREST_IMAGE) return { verdict: 'clutter' };
  const scatterer = bestScatterer(image, trail, radio);
  const lead = image.score - scatterer.score;
  if (lead < -SCATTERER_MARGIN) return { verdict: 'clutter', cause: scatterer };
  return {
    verdict:
      lead > FURNITURE_ODDS * Math.exp(-gap / FURNITURE_REACH) - SCATTERER_MARGIN / 2
        ? 'image'
        : 'undecided',
  };
}
