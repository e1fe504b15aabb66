import { associate, slantRange } from '@mint-uwb/estimation';
import type { Match } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { AnchorImages } from './map/anchor-images';
import type { Source } from './map/source';
import type { Observation } from './observer';

/** One anchor's paths in one frame, beside those that the map predicts. */
export interface MatchedLink {
  readonly images: AnchorImages;
  readonly observation: Observation;
  /** The lengths of the observation's paths, less the radio's known offset, in metres. */
  readonly ranges: readonly number[];
  readonly sources: readonly Source[];
  /** The length of each source's path, in metres. */
  readonly expected: readonly number[];
  /** Indices into `sources` and `ranges`. */
  readonly matches: readonly Match[];
}

/**
 * Decides, for an agent at `position`, which path came from which source. A range that is labelled
 * as direct goes to the anchor, however far off it is and whatever stands between.
 */
export function matchPaths(
  observation: Observation,
  images: AnchorImages,
  position: Point,
  cutoff: number,
): MatchedLink {
  const { paths, labelled } = observation;
  const ranges = paths.map(({ range }) => range - images.rangeOffset);
  const expectedOf = (sources: readonly Source[]): number[] =>
    sources.map((source) => slantRange(position, source.position, images.height));

  if (labelled === 0) {
    const sources = images.expectedAt(position);
    const expected = expectedOf(sources);
    const matches = associate(expected, ranges, cutoff);
    return { images, observation, ranges, sources, expected, matches };
  }

  const reflections =
    paths.length > labelled
      ? images.expectedAt(position).filter((source) => source !== images.direct)
      : [];
  const sources = [images.direct, ...reflections];
  const expected = expectedOf(sources);
  const matches = [
    ...ranges.slice(0, labelled).map((_, measured) => ({ expected: 0, measured })),
    ...associate(expected.slice(1), ranges.slice(labelled), cutoff).map((match) => ({
      expected: match.expected + 1,
      measured: match.measured + labelled,
    })),
  ];
  return { images, observation, ranges, sources, expected, matches };
}

/** The ranges that no source explains. */
export function unmatchedRanges({ ranges, matches }: MatchedLink): number[] {
  return ranges.filter((_, i) => !matches.some(({ measured }) => measured === i));
}

/** Counts the frame towards each source's reliability. */
export function countMatches({ sources, matches }: MatchedLink): void {
  for (const source of sources) source.expectedFrames++;
  matches.forEach(({ expected }, i) => {
    if (expected !== matches[i - 1]?.expected) sources[expected].heardFrames++;
  });
}
