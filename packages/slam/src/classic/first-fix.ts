import { trilaterate } from '@mint-uwb/estimation';
import type { NoisyRange, PointEstimate, RangeFit } from '@mint-uwb/estimation';
import { planBounds } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import type { SourceMap } from './map/source-map';
import { matchPaths } from './match-paths';
import { directRangeOf } from './observer';
import type { Observation } from './observer';
import type { Settings } from './options';

/** In seconds: how long a direct range waits for those of other anchors, which may be polled in turn. */
const LONGEST_WAIT = 2;
/** A second solution is ruled out when its chi-square is this much larger: three standard deviations. */
const DECISIVE_CHI_SQUARE = 9;
/** Or when the first explains this many more paths, and this many times as many. Some match by chance. */
const DECISIVE_PATHS = 3;
const DECISIVE_PATH_RATIO = 1.3;
/** In metres: a fit this far outside the plan's outline may still be a noisy one from inside. */
const PLAN_MARGIN = 0.3;
/** In metres. A fit that is less certain than this cannot tell which paths to expect. */
const LARGEST_SIGMA = 2;

export type FirstFix =
  | { readonly kind: 'fix'; readonly estimate: PointEstimate }
  /** The next frames may bring what is missing. */
  | { readonly kind: 'waiting' }
  | { readonly kind: 'none'; readonly reason: string };

/** Looks for a position to start from: a least-squares fit to the direct paths. */
export class FirstFixFinder {
  private readonly latest = new Map<string, { time: number; range: NoisyRange }>();
  private firstTime?: number;

  constructor(
    private readonly map: SourceMap,
    private readonly anchorCount: number,
    private readonly settings: Settings,
  ) {}

  find(time: number, observations: readonly Observation[]): FirstFix {
    this.firstTime ??= time;
    const ranges = this.directRanges(time, observations);
    const isEarly = ranges.length < this.anchorCount && time - this.firstTime < LONGEST_WAIT;
    const fail = (reason: string): FirstFix =>
      isEarly ? { kind: 'waiting' } : { kind: 'none', reason };

    const fits = trilaterate(ranges);
    if (fits.length === 0) return fail('it takes direct paths from anchors in at least two places');
    const [best, rival] = this.plausible(fits, observations);
    if (rival) return fail('the direct paths fit two mirrored positions equally well');
    const [xx, xy, yy] = best.covariance;
    if (!(xx + yy < LARGEST_SIGMA ** 2)) {
      return fail('the agent is in line with the anchors, or their direct paths do not meet');
    }
    // The direct paths may be biased, so the fit is no surer than a start that was given.
    const extra = this.settings.startSigma ** 2;
    const estimate = { position: best.position, covariance: [xx + extra, xy, yy + extra] as const };
    return { kind: 'fix', estimate };
  }

  private directRanges(time: number, observations: readonly Observation[]): NoisyRange[] {
    for (const observation of observations) {
      const range = directRangeOf(observation);
      if (range === undefined) continue;
      const { direct, height, rangeOffset } = this.map.imagesOf(observation.anchor);
      const variance = this.settings.rangeSigma(observation.rangeSigma) ** 2;
      this.latest.set(observation.anchor, {
        time,
        range: { from: direct.position, range: range - rangeOffset, height, variance },
      });
    }
    return [...this.latest.values()]
      .filter((entry) => time - entry.time <= LONGEST_WAIT)
      .map(({ range, time: then }) => ({
        ...range,
        variance: range.variance + (this.settings.maxSpeed * (time - then)) ** 2,
      }));
  }

  /** Of two solutions, drops one that the ranges, the plan's outline or the reflections speak against. */
  private plausible(fits: RangeFit[], observations: readonly Observation[]): RangeFit[] {
    if (fits.length === 1) return fits;
    if (fits[1].chiSquare - fits[0].chiSquare > DECISIVE_CHI_SQUARE) return [fits[0]];
    if (this.map.walls.length === 0) return fits;

    const inside = fits.filter(({ position }) => this.isInsidePlan(position));
    if (inside.length === 1) return inside;

    const [a, b] = fits.map(({ position }) => this.explainedPaths(position, observations));
    const [more, fewer] = [Math.max(a, b), Math.min(a, b)];
    const isDecisive = more >= fewer + DECISIVE_PATHS && more >= DECISIVE_PATH_RATIO * fewer;
    return isDecisive ? [fits[a > b ? 0 : 1]] : fits;
  }

  private isInsidePlan(point: Point): boolean {
    const { min, max } = planBounds(this.map);
    return point.every((value, i) => value > min[i] - PLAN_MARGIN && value < max[i] + PLAN_MARGIN);
  }

  private explainedPaths(position: Point, observations: readonly Observation[]): number {
    return observations.reduce((count, observation) => {
      const images = this.map.imagesOf(observation.anchor);
      const cutoff = this.settings.cutoff(observation.rangeSigma);
      return count + matchPaths(observation, images, position, cutoff).matches.length;
    }, 0);
  }
}
