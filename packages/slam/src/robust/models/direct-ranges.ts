import { NoiseLevel, searchPosition } from '@mint-uwb/estimation';
import type { Factor, RangeCue, Variable } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Frame, Measurement } from '@mint-uwb/signal';
import type { LinkDetail } from '../../tracker';
import { AnchorFinder } from '../discovery/anchor-finder';
import type { FirstPath } from '../discovery/anchor-finder';
import type { GaussMarkov } from '../tag/keyframe';
import { BIRTHS, RANGING } from '../tuning';
import { BirthProposer, circleOf } from './births';
import { withFirstEstimates } from './first-estimates';
import type { Link, Links } from './link';
import type { Association, Evidence, MeasurementModel } from './measurement-model';
import { describePath } from './peaks/link-details';
import { RangeFactor } from './range-factor';

/** The errors of one link, and its last range. */
interface Errors {
  readonly drift: GaussMarkov;
  readonly noise: NoiseLevel;
  last?: Reading;
}

interface Reading {
  readonly link: Link;
  readonly errors: Errors;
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
const driftVariance = (wallsCrossed: number): number =>
  RANGING.driftSigma ** 2 + wallsCrossed * RANGING.wallDriftSigma ** 2;

/**
 * Two-way ranging (TWR) by a chip that reports only the first path:
 *
 *   r = (1 + scale) × distance + offset + walls crossed × wall delay + drift + noise.
 *
 * The offset is mostly the whole kit's. The drift is each link's own Gauss-Markov error, and the noise is
 * white with a late tail. The sizes of both are learnt, for the kit and for each link.
 */
export class DirectRangeModel implements MeasurementModel {
  private readonly driftLevel = new NoiseLevel(RANGING.driftLevel);
  private readonly noiseLevel = new NoiseLevel(RANGING.noiseLevel);
  private readonly errors = new Map<Link, Errors>();
  private readonly proposer = new BirthProposer(false);
  private readonly finder: AnchorFinder;

  constructor(private readonly links: Links) {
    this.finder = new AnchorFinder(links);
  }

  read({ time, measurements }: Frame): Evidence | undefined {
    const readings = measurements.flatMap((measurement) =>
      directRangesOf(measurement).map((range): Reading => {
        const link = this.links.to(measurement.anchor, true);
        const errors = this.errorsOf(link);
        const sigma = Math.max(
          RANGING.noiseSigma,
          ('rangeSigma' in measurement && measurement.rangeSigma) || 0,
        );
        return (errors.last = { link, errors, time, range, sigma });
      }),
    );
    if (readings.length === 0) return undefined;
    const placed = (): Reading[] => readings.filter(({ link }) => link.anchor.place);
    return {
      links: placed().length,
      needsHistory: this.finder.needsHistory,
      looks: () => 1,
      births: (extra) => {
        const fresh = [...this.errors.values()]
          .map(({ last }) => last!)
          .filter((last) => last.link.anchor.place && time - last.time < BIRTHS.freshness);
        const circles = fresh.map((reading) =>
          circleOf(
            reading.link.model(this.links.site.image(reading.link.anchor).locate()),
            reading.range,
            noiseVariance(reading),
          ),
        );
        return this.proposer.propose(circles, extra);
      },
      likelihood: (position) => {
        const cues = placed().map((reading) => this.cueOf(reading, position));
        return cues.length > 0 ? (prior) => searchPosition(prior, cues) : undefined;
      },
      associate: () => this.associate(readings),
    };
  }

  private errorsOf(link: Link): Errors {
    let errors = this.errors.get(link);
    if (!errors) {
      const drift = {
        name: `drift of ${link.anchor.id}`,
        correlationTime: RANGING.driftTime,
        correlationDistance: RANGING.driftDistance,
        level: new NoiseLevel(RANGING.linkDriftLevel, this.driftLevel),
      };
      this.errors.set(
        link,
        (errors = { drift, noise: new NoiseLevel(RANGING.linkNoiseLevel, this.noiseLevel) }),
      );
    }
    return errors;
  }

  /** The hypotheses know no link's drift, so they take it for noise: a range is clear, or else late. */
  private cueOf(reading: Reading, [x, y]: Point): RangeCue {
    const { link, range, errors } = reading;
    const { site } = this.links;
    const { source, wallsCrossed } = site.sightDirect(link.anchor, [x, y]);
    const variance =
      noiseVariance(reading) +
      driftVariance(wallsCrossed) * errors.drift.level.ratio +
      link.mapVariance(source, x, y);
    const { lateShare, lateDelay } = RANGING;
    const weight = RANGING.detection / RANGING.outlierDensity;
    const clear = range - wallsCrossed * site.wallDelay.value;
    const options = [
      { range: clear, variance, weight: (1 - lateShare) * weight },
      { range: clear - lateDelay, variance: variance + lateDelay ** 2, weight: lateShare * weight },
    ];
    return { ...link.model(source), missProbability: 1 - RANGING.detection, options };
  }

  private associate(readings: readonly Reading[]): Association {
    const { site } = this.links;
    const unplaced: FirstPath[] = [];
    const factors = new Map<Reading, Factor>();
    return {
      addFactors: (keyframe) => {
        for (const reading of readings) {
          const { link, range, errors } = reading;
          const sighting = link.anchor.place && site.sightDirect(link.anchor, keyframe.position);
          const wallsCrossed = sighting?.wallsCrossed ?? 0;
          const terms: [Variable, number][] = [
            [keyframe.drift(errors.drift, driftVariance(wallsCrossed)), 1],
          ];
          if (wallsCrossed > 0) terms.push([site.wallDelay, wallsCrossed]);
          const measurement = {
            range,
            variance: noiseVariance(reading),
            tails: RANGING.tails,
            level: errors.noise,
            terms,
          };
          link.height?.at(keyframe);
          if (!sighting) {
            unplaced.push({ link, measurement });
            continue;
          }
          const exact = new RangeFactor(link, sighting.source, keyframe, measurement);
          const factor = this.finder.needsHistory
            ? exact
            : withFirstEstimates(exact, keyframe, site.scale);
          factors.set(reading, factor);
          keyframe.factors.push(factor);
        }
      },
      learn: (keyframe) => this.finder.observe(keyframe, unplaced),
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
