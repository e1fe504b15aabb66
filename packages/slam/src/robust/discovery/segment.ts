import { predictRange } from '@mint-uwb/estimation';
import type { RangeModel } from '@mint-uwb/estimation';
import type { ScannedFrame } from '../models/peaks/association';
import { firstFrom } from '../models/peaks/scan';
import type { Peak, Receiver } from '../models/peaks/scan';
import { DISCOVERY, PATHS, PEAKS, SEGMENTS } from '../tuning';

const { clearDetection, switching, mostRatio, claimed } = SEGMENTS;

/** A keyframe, as the search for one anchor's VAs sees it. */
export interface SegmentPoint {
  readonly x: number;
  readonly y: number;
  readonly frame: ScannedFrame;
  readonly peaks: readonly Peak[];
  /** What a range's variance gains from the position's, and the largest that one can then have. */
  readonly variance: number;
  readonly widest: number;
}

/** A peak that a candidate explains. */
export interface Hit {
  readonly point: SegmentPoint;
  readonly peak: Peak;
  readonly probability: number;
}

/** The trajectory segment along which a receiver was scanned. */
export function segmentOf(receiver: Receiver, frames: readonly ScannedFrame[]): SegmentPoint[] {
  return frames.flatMap((frame) => {
    const { peaks, resolution } = frame.scans.find((scan) => scan.receiver === receiver) ?? {};
    if (!peaks) return [];
    const [x, y] = frame.keyframe.position;
    const variance = frame.keyframe.moment.positionVariance + SEGMENTS.modelVariance;
    const widest =
      variance +
      (resolution ? (SEGMENTS.widestSigma * resolution) ** 2 : (peaks[0]?.variance ?? 0));
    return { x, y, frame, peaks, variance, widest };
  });
}

/** How much likelier a point's unexplained paths are with a faint or a clear VA than with none. */
export class Look {
  faint = NaN;
  clear = NaN;
  /** The path that is most likely the VA's, and the probability that it is. */
  peak?: Peak;
  share = NaN;

  /** Listens at a range that has some variance of its own. */
  at({ peaks, variance, widest }: SegmentPoint, range: number, spread: number): this {
    const reach = Math.sqrt(DISCOVERY.gate * (widest + spread));
    let faint = 1 - PEAKS.faintDetection;
    let clear = 1 - clearDetection;
    let best = 0;
    let least = 0;
    this.peak = undefined;
    for (
      let i = firstFrom(peaks, range - reach);
      i < peaks.length && peaks[i].range < range + reach;
      i++
    ) {
      const peak = peaks[i];
      const total = peak.variance + variance + spread;
      // Under a path that the map explains, another may hide. That speaks neither for it nor against it.
      least = Math.max(least, claimed * peak.claimed);
      const error = (peak.range - range) ** 2 / total;
      if (peak.claimed > claimed || error > DISCOVERY.gate) continue;
      const density =
        ((1 - peak.claimed) * Math.exp(-error / 2)) /
        (Math.sqrt(2 * Math.PI * total) * peak.clutter);
      faint += density * peak.faintness;
      clear += density * clearDetection;
      if (density * (peak.faintness + clearDetection) > best) {
        best = density * (peak.faintness + clearDetection);
        this.peak = peak;
      }
    }
    this.share = best / (faint + clear);
    this.faint = Math.min(mostRatio, Math.max(least, faint));
    this.clear = Math.min(mostRatio, Math.max(least, clear));
    return this;
  }
}

const ahead = (probability: number): number => switching + (1 - 3 * switching) * probability;

/**
 * Weighs a VA against a segment, not knowing where it is in view: a hidden Markov model with the
 * states hidden, faint and clear. Returns the log-likelihood ratio against clutter, and the hits.
 */
export function follow(
  segment: readonly SegmentPoint[],
  model: RangeModel,
  spreadAt?: (point: SegmentPoint) => number,
): { score: number; hits: Hit[] } {
  const look = new Look();
  const filtered: number[] = [];
  const candidates: (Peak | undefined)[] = [];
  let score = 0;
  let odds = 1;
  let faint = 1 / 3;
  let clear = 1 / 3;
  for (const point of segment) {
    const { looks } = point.frame;
    look.at(point, predictRange(model, point.x, point.y), spreadAt?.(point) ?? 0);
    const hidden = ahead(1 - faint - clear);
    faint = ahead(faint) * (looks < 1 ? look.faint ** looks : look.faint);
    clear = ahead(clear) * (looks < 1 ? look.clear ** looks : look.clear);
    const total = hidden + faint + clear;
    filtered.push((faint /= total), (clear /= total), look.share);
    candidates.push(look.peak);
    odds *= total;
    if (odds > 1e100) [score, odds] = [score + Math.log(odds), 1];
  }
  const hits: Hit[] = [];
  for (let k = segment.length - 1; k >= 0; k--) {
    if (k < segment.length - 1) {
      const wasFaint = filtered[3 * k];
      const wasClear = filtered[3 * k + 1];
      const gainFaint = faint / ahead(wasFaint);
      const gainClear = clear / ahead(wasClear);
      const anywhere =
        switching * (gainFaint + gainClear + (1 - faint - clear) / ahead(1 - wasFaint - wasClear));
      faint = wasFaint * (anywhere + (1 - 3 * switching) * gainFaint);
      clear = wasClear * (anywhere + (1 - 3 * switching) * gainClear);
    }
    const peak = candidates[k];
    const probability = (faint + clear) * filtered[3 * k + 2];
    if (peak && probability > PATHS.leastProbability)
      hits.push({ point: segment[k], peak, probability });
  }
  return { score: score + Math.log(odds), hits: hits.reverse() };
}
