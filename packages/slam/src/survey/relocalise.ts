import { fitRanges, offlineSinr } from '@mint-uwb/estimation';
import type { PathSample, PointEstimate, RangeFit, RangeFrom } from '@mint-uwb/estimation';
import { reliabilityOf } from '../classic/map/source';
import type { Source } from '../classic/map/source';
import { HIGHEST_SINR } from '../classic/range-weights';

/** A source is moved only on this many ranges, and if heard in this share of the frames: clutter alone matches some. */
const FEWEST_RANGES = 15;
const LEAST_RELIABILITY = 0.5;
/** In square metres: (1 mm)², so that noise-free ranges still have a weight. */
const SMALLEST_VARIANCE = 1e-6;

/** All that a walk has shown of one source. */
export interface Hearings {
  readonly ranges: RangeFrom[];
  readonly samples: PathSample[];
}

/** The least-squares position of a source, with the plan's as the prior, and the SINR of its path. */
export function relocalise(
  source: Source,
  planned: PointEstimate,
  { ranges, samples }: Hearings,
): Pick<Source, 'position' | 'covariance' | 'sinr'> {
  const estimate = offlineSinr(samples);
  const sinr = estimate === undefined ? undefined : Math.min(HIGHEST_SINR, estimate);
  if (ranges.length < FEWEST_RANGES || reliabilityOf(source) < LEAST_RELIABILITY) {
    return { ...planned, sinr };
  }

  const [priorVariance] = planned.covariance;
  const fit = (variance: number): RangeFit =>
    fitRanges(
      ranges.map((range) => ({ ...range, variance })),
      planned.position,
      { priorVariance },
    );
  // The first fit only measures how much the ranges scatter, which weighs them in the second.
  const scatter = (fit(priorVariance).chiSquare * priorVariance) / (ranges.length - 2);
  const { position, covariance } = fit(Math.max(SMALLEST_VARIANCE, scatter));
  return { position, covariance, sinr };
}
