import { fitRanges, rangeBancroft, rlsUpdate, slantRange, trilaterate } from '@mint-uwb/estimation';
import type { NoisyRange, PointEstimate, RangeFrom } from '@mint-uwb/estimation';
import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import type { DiscoveryOptions } from '../options';

/** A twin counts as no longer associated once the other candidate has taken this many ranges in a row without it. */
const TWIN_MISSES = 3;
/** The mirror image must fit the ranges worse by this chi-square: four standard deviations. */
const DECISIVE_CHI_SQUARE = 16;
/** The ranges that a candidate remembers. Along a straight walk it would collect them without end. */
const MOST_RANGES = 256;
/** Steps without a range after which a pair is given up: soon while it may be chance, late once it only waits for a turn. */
const PATIENCE = { young: 3, proven: 30 };
/** In metres. A VA that enters the filter less sure than this is linearised too far from its place to get there. */
const LARGEST_SIGMA = 0.25;

/** What to expect of one anchor's ranges, in metres. */
export interface RangeQuality {
  readonly sigma: number;
  readonly cutoff: number;
  /** Ranges that scatter more than this about a fit are clutter that happened to line up. */
  readonly largestScatter: number;
}

interface Candidate {
  estimate: PointEstimate;
  /** The ranges that it has taken. */
  ranges: NoisyRange[];
  /** The ranges in a row that only its twin has taken. */
  misses: number;
}

/** The two places, mirrored in the line of the walk, that a run of unexplained ranges may come from. */
export class CandidatePair {
  private idleSteps = 0;
  private isClutter = false;

  private constructor(
    private readonly candidates: Candidate[],
    private readonly options: Required<DiscoveryOptions>,
  ) {}

  /** Both Bancroft solutions for a group of ranges, unless their circles fail to cross. */
  static from(
    group: readonly RangeFrom[],
    options: Required<DiscoveryOptions>,
  ): CandidatePair | undefined {
    const { initialVariance, rangeVariance } = options;
    const candidates = rangeBancroft(group).map((position) => ({
      estimate: { position, covariance: [initialVariance, 0, initialVariance] as const },
      ranges: group.map((range) => ({ ...range, variance: rangeVariance })),
      misses: 0,
    }));
    return candidates.length === 2 ? new CandidatePair(candidates, options) : undefined;
  }

  get isAbandoned(): boolean {
    const isProven = this.leader.ranges.length >= this.options.minRanges;
    return this.isClutter || this.idleSteps >= (isProven ? PATIENCE.proven : PATIENCE.young);
  }

  /** The range that candidate 0 or 1 should have from a place. */
  expectedRange(side: number, from: Point, height: number): number {
    return slantRange(from, this.candidates[side].estimate.position, height);
  }

  /** One step of RLS for each candidate that was given a range. */
  update(from: Point, height: number, ranges: readonly (number | undefined)[]): void {
    const isIdle = ranges.every((range) => range === undefined);
    this.idleSteps = isIdle ? this.idleSteps + 1 : 0;
    if (isIdle) return;
    this.candidates.forEach((candidate, side) => {
      const range = ranges[side];
      candidate.misses = range === undefined ? candidate.misses + 1 : 0;
      if (range === undefined) return;
      const measured = { from, range, height, variance: this.options.rangeVariance };
      candidate.estimate = rlsUpdate(candidate.estimate, measured);
      if (candidate.ranges.push(measured) > MOST_RANGES) {
        candidate.ranges = candidate.ranges.filter((_, i) => i % 2 === 0);
      }
    });
  }

  /**
   * The VA, once one candidate has enough ranges and its twin has stopped taking them or has
   * joined it. Its covariance is that of the least-squares fit, with exact agent positions.
   *
   * A twin can also drop out because RLS started badly, which says nothing about the side. So the
   * mirror image is fitted afresh to the leader's ranges, and goes on as the twin if it suits them.
   */
  resolve({ sigma, cutoff, largestScatter }: RangeQuality): PointEstimate | undefined {
    const { leader, options } = this;
    const twin = this.candidates[1 - this.candidates.indexOf(leader)];
    const hasJoined = distance(leader.estimate.position, twin.estimate.position) < cutoff;
    if (leader.ranges.length < options.minRanges || this.idleSteps > 0) return undefined;
    if (twin.misses < TWIN_MISSES && !hasJoined) return undefined;

    const fit = fitRanges(leader.ranges, leader.estimate.position);
    const scatter = Math.sqrt((fit.chiSquare * options.rangeVariance) / (leader.ranges.length - 2));
    this.isClutter = scatter > largestScatter;
    // The fit has weighed the ranges by the generous variance of RLS. This rescales it to their own.
    const scale = sigma ** 2 / options.rangeVariance;
    const isVague = scale * (fit.covariance[0] + fit.covariance[2]) > LARGEST_SIGMA ** 2;
    if (this.isClutter || isVague) return undefined;

    const rival = trilaterate(leader.ranges).find(
      ({ position }) => distance(position, fit.position) > cutoff,
    );
    if (!rival) return fit;
    const fitsWorse = rival.chiSquare - fit.chiSquare > scale * DECISIVE_CHI_SQUARE;
    if (fitsWorse && countMisses(rival.position, leader.ranges, cutoff) >= TWIN_MISSES) return fit;
    leader.estimate = fit;
    Object.assign(twin, { estimate: rival, ranges: [...leader.ranges], misses: 0 });
    return undefined;
  }

  private get leader(): Candidate {
    const [a, b] = this.candidates;
    return a.misses <= b.misses ? a : b;
  }
}

function countMisses(point: Point, ranges: readonly RangeFrom[], cutoff: number): number {
  return ranges.filter(
    ({ from, range, height }) => Math.abs(range - slantRange(from, point, height)) >= cutoff,
  ).length;
}
