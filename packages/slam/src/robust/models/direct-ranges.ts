import { predictRange, searchPosition } from '@mint-uwb/estimation';
import type { Factor, RangeCue } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Frame, Measurement } from '@mint-uwb/signal';
import type { LinkDetail } from '../../tracker';
import { AnchorFinder } from '../discovery/anchor-finder';
import type { FirstPath } from '../discovery/anchor-finder';
import { BIRTHS, INTEGRITY, RANGING } from '../tuning';
import { BirthProposer, circleOf } from './births';
import { withFirstEstimates } from './first-estimates';
import type { Link, Links } from './link';
import { kitErrors } from './link-errors';
import type { LinkErrors } from './link-errors';
import type { Association, Evidence, MeasurementModel } from './measurement-model';
import { describePath } from './peaks/link-details';
import { RangeFactor } from './range-factor';

interface Reading {
  readonly link: Link;
  readonly errors: LinkErrors;
  readonly time: number;
  readonly range: number;
  /** Of the white noise, as assumed. */
  readonly sigma: number;
}

function directRangesOf(measurement: Measurement): readonly number[] {
  if (measurement.kind === 'ranges')
    return measurement.paths === 'direct' ? measurement.ranges : [];
  return measurement.kind === 'impulse-response' && measurement.directRange !== undefined
    ? [measurement.directRange]
    : [];
}

const noiseVariance = ({ sigma, errors }: Reading): number => sigma * sigma * errors.noise.ratio;

/** A range is clear, or else late. */
function cueOf(reading: Reading, position: Point): RangeCue {
  const { range, errors } = reading;
  const { lateShare, lateDelay, detection, outlierDensity } = RANGING;
  const { model, variance: rest } = errors.predict(position);
  const variance = noiseVariance(reading) + rest;
  const weight = detection / outlierDensity;
  const options = [
    { range, variance, weight: (1 - lateShare) * weight },
    { range: range - lateDelay, variance: variance + lateDelay ** 2, weight: lateShare * weight },
  ];
  const { x, y, heightSquared, scale, offset } = model;
  return { x, y, heightSquared, scale, offset, missProbability: 1 - detection, options };
}

/** Two-way ranging (TWR) by a chip that reports only the first path. A blocked one (NLOS) is late. */
export class DirectRangeModel implements MeasurementModel {
  private readonly errorsOf: (anchor: string) => LinkErrors;
  private readonly latest = new Map<Link, Reading>();
  private readonly proposer = new BirthProposer(false);
  private readonly finder: AnchorFinder;

  constructor(private readonly links: Links) {
    this.errorsOf = kitErrors(links);
    this.finder = new AnchorFinder(links);
  }

  read({ time, measurements }: Frame): Evidence | undefined {
    const readings: Reading[] = [];
    for (const measurement of measurements) {
      for (const range of directRangesOf(measurement)) {
        const errors = this.errorsOf(measurement.anchor);
        const sigma = Math.max(
          RANGING.noiseSigma,
          ('rangeSigma' in measurement && measurement.rangeSigma) || 0,
        );
        readings.push({ link: errors.link, errors, time, range, sigma });
        this.latest.set(errors.link, readings.at(-1)!);
      }
    }
    if (readings.length === 0) return undefined;
    const latest = readings.length < this.latest.size ? [...this.latest.values()] : readings;
    const placed = (): Reading[] => readings.filter(({ link }) => link.anchor.place);
    return {
      links: placed().length,
      needsHistory: this.finder.needsHistory,
      looks: () => 1,
      births: (extra) => {
        const circles = latest
          .filter((last) => last.link.anchor.place && time - last.time < BIRTHS.freshness)
          .map((last) =>
            circleOf(
              last.link.model(this.links.site.image(last.link.anchor).locate()),
              last.range,
              noiseVariance(last),
            ),
          );
        return this.proposer.propose(circles, extra);
      },
      likelihood: (position) => {
        const cues = placed().map((reading) => cueOf(reading, position));
        return cues.length > 0 ? (prior) => searchPosition(prior, cues) : undefined;
      },
      associate: (position) => this.associate(readings, position),
    };
  }

  private associate(readings: readonly Reading[], at?: Point): Association {
    const { site } = this.links;
    const unplaced: FirstPath[] = [];
    const factors = new Map<Reading, Factor>();
    return {
      addFactors: (keyframe) => {
        for (const reading of readings) {
          const { link, range, errors } = reading;
          const terms = errors.termsAt(keyframe);
          const measurement = {
            range,
            variance: noiseVariance(reading),
            tails: RANGING.tails,
            level: errors.noise,
            terms,
          };
          if (!link.anchor.place) {
            unplaced.push({ link, measurement });
            continue;
          }
          const exact = new RangeFactor(link, site.image(link.anchor), keyframe, measurement);
          const factor = this.finder.needsHistory
            ? exact
            : withFirstEstimates(exact, keyframe, site.scale);
          factors.set(reading, factor);
          keyframe.factors.push(factor);
        }
      },
      learn: (keyframe) => this.finder.observe(keyframe, unplaced),
      shortfalls: () =>
        readings.flatMap(({ link: { anchor }, errors, range }) => {
          if (!at || !anchor.place) return [];
          const residual = range - predictRange(errors.predict(at).model, ...at);
          return {
            anchor: anchor.id,
            expected: 1,
            missed: Number(Math.abs(residual) > INTEGRITY.chipMiss),
          };
        }),
      describe: (position) =>
        [...new Set(readings.map(({ link }) => link))].map((link): LinkDetail => {
          const own = readings.filter((reading) => reading.link === link);
          const detail = {
            anchor: link.anchor.id,
            measured: own.map(({ range }) => ({ range })),
            expected: [],
          };
          if (!position || !link.anchor.place) return detail;
          const path = describePath(link, site.image(link.anchor), position);
          const residuals = own.map(({ range }) => Math.abs(range - path.range));
          const index = residuals.indexOf(Math.min(...residuals));
          const { robustWeight: probability = 1 } = factors.get(own[index]) ?? {};
          const match = {
            index,
            probability,
            residual: own[index].range - path.range,
            rangeSigma: Math.sqrt(noiseVariance(own[index])),
          };
          return { ...detail, expected: [{ ...path, match }] };
        }),
    };
  }
}
