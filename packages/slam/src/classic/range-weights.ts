import { OnlineSinr, rangeVariance } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import { effectiveBandwidth, pulseDuration, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { Pulse } from '@mint-uwb/signal';
import type { Source } from './map/source';
import { isOverlapped } from './match-paths';
import type { MatchedLink } from './match-paths';
import type { Settings } from './options';

/** 40 dB. A short window can show less fading than there is, and a noise-free one shows none. */
export const HIGHEST_SINR = 1e4;

/** How much one associated range is trusted. */
export interface RangeWeight {
  /** In square metres. */
  readonly variance: number;
  /** The power ratio that the variance comes from, if it was estimated in this frame. */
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
    const { paths, labelled, rangeSigma } = link.observation;
    const usual = settings.rangeSigma(rangeSigma) ** 2;
    const unreliable = settings.unreliableFactor * usual;

    return link.matches.map(({ expected, measured }) => {
      // The error of a radio's own range is mostly bias, which no SINR shows.
      if (!pulse || measured < labelled) return { variance: usual };
      const varianceAt = (sinr: number): number =>
        Math.min(unreliable, rangeVariance(sinr, pulse.bandwidth));

      const source = link.sources[expected];
      const { amplitude, range } = paths[measured];
      if (amplitude !== undefined && !isOverlapped(link, expected, pulse.length)) {
        this.sinrs.add(source, amplitude, range);
      }
      const estimate = this.sinrs.estimate(source);
      if (estimate !== undefined) {
        const sinr = Math.min(HIGHEST_SINR, estimate);
        return { variance: this.remember(source, sinr, varianceAt(sinr)), sinr };
      }
      const earlier = this.averages.get(source)?.variance;
      if (earlier !== undefined) return { variance: earlier };
      if (source.sinr !== undefined) return { variance: varianceAt(source.sinr) };
      // Such a radio rings after each strong path, so its later peaks must first prove themselves.
      return { variance: labelled > 0 ? unreliable : usual };
    });
  }

  forget(source: Source): void {
    this.sinrs.forget(source);
    this.averages.delete(source);
  }

  private remember(source: Source, sinr: number, variance: number): number {
    const averages = this.averages.get(source) ?? { count: 0, variance: 0 };
    this.averages.set(source, averages);
    averages.count++;
    averages.variance += (variance - averages.variance) / averages.count;
    const mean = source.sinr ?? sinr;
    source.sinr = mean + (sinr - mean) / averages.count;
    return variance;
  }
}
