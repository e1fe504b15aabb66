import { OnlineSinr, rangeVariance } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import { effectiveBandwidth, pulseDuration, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { Pulse } from '@mint-uwb/signal';
import type { Source } from './map/source';
import type { MatchedLink } from './match-paths';
import type { Settings } from './options';
import { cleanAmplitudes, expectedLevels, overlapsOf } from './path-amplitudes';

/** 40 dB. A short window can show less fading than there is, and a noise-free one shows none. */
export const HIGHEST_SINR = 1e4;

/** How much one associated range is trusted. */
export interface RangeWeight {
  /** In square metres. */
  readonly variance: number;
  /** The path's SINR as a power ratio, if it was estimated in this frame. */
  readonly sinr?: number;
}

interface Averages {
  count: number;
  variance: number;
}

/** Gives each VA a range variance of its own, from how steady the amplitude of its path has been. */
export class RangeWeights {
  private readonly sinrs: OnlineSinr<Source>;
  private readonly averages = new Map<Source, Averages>();
  /** Absent if variances are not to be estimated, or if there is no pulse to turn an SINR into one. */
  private readonly pulse?: { readonly bandwidth: number; readonly length: number };

  constructor(
    pulse: Pulse | undefined,
    private readonly settings: Settings,
  ) {
    this.sinrs = new OnlineSinr(settings.sinrWindow);
    if (pulse && settings.varianceEstimation) {
      const length = SPEED_OF_LIGHT * pulseDuration(pulse);
      this.pulse = { bandwidth: effectiveBandwidth(pulse), length };
    }
  }

  /** Call once a frame, before `weigh`. */
  moveTo(position: Point): void {
    this.sinrs.moveTo(position);
  }

  /** Learns from the link's amplitudes, and returns a weight for each of its matches. */
  weigh(link: MatchedLink): RangeWeight[] {
    const { pulse, settings } = this;
    const { labelled, rangeSigma } = link.observation;
    const usual = settings.rangeSigma(rangeSigma) ** 2;
    if (!pulse) return link.matches.map(() => ({ variance: usual }));

    const overlaps = overlapsOf(link, pulse.length);
    cleanAmplitudes(link, expectedLevels(link), overlaps).forEach((amplitude, i) => {
      if (amplitude !== undefined) this.sinrs.add(link.sources[i], amplitude, link.expected[i]);
    });

    const unreliable = settings.unreliableFactor * usual;
    const varianceAt = (sinr: number): number =>
      Math.min(unreliable, rangeVariance(sinr, pulse.bandwidth) + settings.floorSigma ** 2);

    return link.matches.map(({ expected, measured }) => {
      // The error of a radio's own range is mostly bias, which no SINR shows.
      if (measured < labelled) return { variance: usual };
      const source = link.sources[expected];
      // A free VA may be a ghost, and a radio that labels its direct path rings after each strong
      // one. Both must first prove themselves.
      const isDoubtful = !source.walls || labelled > 0;
      const weight = this.estimate(source, varianceAt) ?? {
        variance: isDoubtful ? unreliable : usual,
      };
      // The bound (3.28) holds only for a path that stands alone.
      return overlaps[expected] && weight.variance < usual
        ? { variance: usual, sinr: weight.sinr }
        : weight;
    });
  }

  forget(source: Source): void {
    this.sinrs.forget(source);
    this.averages.delete(source);
  }

  /** From the window if it is full, else the mean of earlier variances, else from the initial map's SINR. */
  private estimate(source: Source, varianceAt: (sinr: number) => number): RangeWeight | undefined {
    const estimate = this.sinrs.estimate(source);
    const averages = this.averages.get(source) ?? { count: 0, variance: 0 };
    if (estimate === undefined) {
      if (averages.count > 0) return { variance: averages.variance };
      return source.sinr === undefined ? undefined : { variance: varianceAt(source.sinr) };
    }
    const sinr = Math.min(HIGHEST_SINR, estimate);
    const variance = varianceAt(sinr);
    const meanSinr = source.sinr ?? sinr;
    averages.count++;
    averages.variance += (variance - averages.variance) / averages.count;
    source.sinr = meanSinr + (sinr - meanSinr) / averages.count;
    this.averages.set(source, averages);
    return { variance, sinr };
  }
}
