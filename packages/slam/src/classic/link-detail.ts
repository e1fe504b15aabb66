import { slantRange } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { ExpectedPath, LinkDetail } from '../tracker';
import type { MatchedLink } from './match-paths';
import type { Observation } from './observer';
import type { RangeWeight } from './range-weights';

/** For a frame in which nothing could be expected, because there was no position yet. */
export function describeObservation({ anchor, response, paths }: Observation): LinkDetail {
  return { anchor, ...(response && { response }), measured: paths, expected: [] };
}

/** `predicted` is where the paths were associated, and `position` is the agent after the update. */
export function describeLink(
  link: MatchedLink,
  weights: readonly RangeWeight[],
  predicted: Point,
  position: Point,
): LinkDetail {
  const { images, sources, matches, ranges } = link;
  const expected = sources.map((source, i): ExpectedPath => {
    const range = slantRange(position, source.position, images.height);
    // The update may have moved the agent just out of sight of a VA.
    const ray = images.trace(source, position) ?? images.trace(source, predicted);
    const path = {
      id: source.id,
      position: source.position,
      origin: source.origin,
      ...(source.walls && { order: source.walls.length }),
      ray: [position, ...(ray?.slice(1) ?? [source.position])],
      range: range + images.rangeOffset,
    };
    const at = matches.findIndex((match) => match.expected === i);
    if (at < 0) return path;
    const index = matches[at].measured;
    const { variance, sinr } = weights[at];
    const match = {
      index,
      probability: 1,
      residual: ranges[index] - range,
      rangeSigma: Math.sqrt(variance),
      ...(sinr !== undefined && { sinr }),
    };
    return { ...path, match };
  });
  return { ...describeObservation(link.observation), expected };
}
