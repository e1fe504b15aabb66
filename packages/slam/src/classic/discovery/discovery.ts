import { associate } from '@mint-uwb/estimation';
import type { PointEstimate } from '@mint-uwb/estimation';
import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import type { Settings } from '../options';
import { CandidatePair } from './candidate-pair';
import { RangeGroups } from './range-groups';

/** In metres. Ranges from places closer together than this repeat each other, and are passed over. */
const SHORTEST_STEP = 0.03;
/** Two ranges of one path differ by the agent's step and by at most this many standard deviations of noise. */
const GROUPING_SIGMAS = 2;
/** Clutter spreads evenly, so it scatters by 0.58 of the cut-off. A path's ranges must stay under this share. */
const SCATTER_IN_CUTOFFS = 0.25;
/** Ranges that state their noise may scatter by this multiple of it. */
const SCATTER_IN_SIGMAS = 1.3;

/** Turns the ranges of one anchor that no source explains into new VAs. */
export class Discovery {
  private readonly groups: RangeGroups;
  private pairs: CandidatePair[] = [];
  private previous?: Point;

  /** `height` is the anchor's above the agent, in metres. */
  constructor(
    private readonly height: number,
    private readonly settings: Settings,
  ) {
    this.groups = new RangeGroups(settings.discovery.groupSize, height);
  }

  /** Takes a frame's unexplained ranges, and returns the VAs that they settle. */
  add(position: Point, ranges: readonly number[], statedSigma?: number): PointEstimate[] {
    const step = this.previous ? distance(this.previous, position) : Infinity;
    if (step < SHORTEST_STEP) return [];
    this.previous = position;
    const sigma = this.settings.rangeSigma(statedSigma);
    const cutoff = this.settings.cutoff(statedSigma);
    const largestScatter = Math.max(
      SCATTER_IN_CUTOFFS * cutoff,
      SCATTER_IN_SIGMAS * (statedSigma ?? 0),
    );

    const left = this.feedCandidates(position, ranges, cutoff);
    const found: PointEstimate[] = [];
    this.pairs = this.pairs.filter((pair) => {
      const estimate = pair.resolve({ sigma, cutoff, largestScatter });
      if (estimate) found.push(estimate);
      return !estimate && !pair.isAbandoned;
    });
    for (const group of this.groups.add(position, left, step + GROUPING_SIGMAS * sigma)) {
      const pair = CandidatePair.from(group, this.settings.discovery);
      if (pair) this.pairs.push(pair);
    }
    return found;
  }

  /** Returns the ranges that no candidate takes. Twins may share one, so each side is associated alone. */
  private feedCandidates(position: Point, ranges: readonly number[], cutoff: number): number[] {
    const given = this.pairs.map((): (number | undefined)[] => [undefined, undefined]);
    const taken = new Set<number>();
    for (const side of [0, 1]) {
      const expectedRanges = this.pairs.map((pair) =>
        pair.expectedRange(side, position, this.height),
      );
      for (const { expected, measured } of associate(expectedRanges, ranges, cutoff)) {
        given[expected][side] = ranges[measured];
        taken.add(measured);
      }
    }
    this.pairs.forEach((pair, i) => pair.update(position, this.height, given[i]));
    return ranges.filter((_, i) => !taken.has(i));
  }
}
