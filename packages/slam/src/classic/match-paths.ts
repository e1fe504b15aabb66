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
 * as direct goes to the anchor, however far off it is and whatever stands between. Free VAs choose
 * last: they may be hidden or false, and must not take a path from a VA that is known to be visible.
 */
export function matchPaths(
  observation: Observation,
  images: AnchorImages,
  position: Point,
  cutoff: number,
): MatchedLink {
  const { paths, labelled } = observation;
  const ranges = paths.map(({ range }) => range - images.rangeOffset);
  const sources: Source[] = [];
  const expected: number[] = [];
  const matches: Match[] = [];
  const expect = (source: Source): void => {
    sources.push(source);
    expected.push(slantRange(position, source.position, images.height));
  };
  const assign = (group: readonly Source[]): void => {
    if (group.length === 0) return;
    const first = sources.length;
    group.forEach(expect);
    const open = [...ranges];
    for (const { measured } of matches) open[measured] = Infinity;
    for (const match of associate(expected.slice(first), open, cutoff)) {
      matches.push({ expected: first + match.expected, measured: match.measured });
    }
  };

  if (labelled > 0) expect(images.direct);
  for (let measured = 0; measured < labelled; measured++) matches.push({ expected: 0, measured });
  if (labelled === 0 || paths.length > labelled) {
    assign(
      images.visibleAt(position).filter((source) => labelled === 0 || source !== images.direct),
    );
    assign(images.free);
  }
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
