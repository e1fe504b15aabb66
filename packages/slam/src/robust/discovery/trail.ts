import type { Keyframe } from '../fit/keyframe';
import type { Radio } from '../map/radio';
import { firstFrom } from '../sensing/link';
import type { Path } from '../sensing/link';
import { DETECTION } from './range-tracks';

/** The chance, from one keyframe to the next, that a source comes into view or goes out of it. */
const SWITCHING = 0.01;
/** No single frame proves a source: the most that one can multiply the odds by. */
const MOST_RATIO = 30;
/** In square metres: what a source's range is allowed beyond the errors of path and position. */
const MODEL_VARIANCE = 0.008 ** 2;
/** In squared standard deviations. */
const GATE = 12;

/** A keyframe, as the search for one anchor's sources sees it. */
export interface TrailPoint {
  readonly x: number;
  readonly y: number;
  readonly frame: Keyframe;
  readonly paths: readonly Path[];
  /** What a range's variance gains from the position's, and the largest that one can then have. */
  readonly variance: number;
  readonly widest: number;
}

export interface Match {
  readonly point: TrailPoint;
  readonly path: Path;
  readonly probability: number;
}

/** Where the agent was while an anchor was heard. `sloppiness` is a relative error of all ranges. */
export function trailOf(radio: Radio, frames: readonly Keyframe[], sloppiness = 0): TrailPoint[] {
  const trail: TrailPoint[] = [];
  for (const frame of frames) {
    const link = frame.links.find((other) => other.radio === radio);
    if (!link) continue;
    const { paths, resolution } = link;
    const typical = resolution > 0 ? (0.2 * resolution) ** 2 : (paths[0]?.variance ?? 0);
    const variance =
      sloppiness > 0
        ? (sloppiness * (paths[0]?.range ?? 0)) ** 2
        : frame.positionVariance + MODEL_VARIANCE;
    trail.push({
      x: frame.state[0],
      y: frame.state[1],
      frame,
      paths,
      variance,
      widest: variance + typical,
    });
  }
  return trail;
}

/** The most likely path of the last call of `likelihoodRatio`, and its share of the ratio. */
const nearest: { path?: Path; share: number } = { share: 0.5 };

/** How much likelier a point's unexplained paths are with a source at a range than without. */
export function likelihoodRatio(
  { paths, variance, widest }: TrailPoint,
  range: number,
  spread: number,
): number {
  const reach = Math.sqrt(GATE * (widest + spread));
  let ratio = 1 - DETECTION;
  let best = 0;
  let least = 0;
  nearest.path = undefined;
  for (
    let i = firstFrom(paths, range - reach);
    i < paths.length && paths[i].range < range + reach;
    i++
  ) {
    const path = paths[i];
    const total = path.variance + variance + spread;
    const error = (path.range - range) ** 2 / total;
    if (error > GATE) continue;
    // Under a path that the map explains, another may hide. That speaks neither for it nor against it.
    least = Math.max(least, 0.8 * path.claimed);
    if (path.claimed > 0.9) continue;
    const term =
      (DETECTION * (1 - path.claimed) * Math.exp(-error / 2)) /
      (Math.sqrt(2 * Math.PI * total) * path.clutter);
    ratio += term;
    if (term > best) {
      best = term;
      nearest.path = path;
    }
  }
  nearest.share = best / ratio;
  return Math.min(MOST_RATIO, Math.max(least, ratio));
}

/**
 * Weighs a source against a trail, not knowing where it is in view: a hidden Markov model with the
 * states "in view" and "hidden". Returns the log-likelihood ratio against clutter, and the matches.
 */
export function follow(
  trail: readonly TrailPoint[],
  rangeAt: (point: TrailPoint) => number,
  spreadAt?: (point: TrailPoint) => number,
): { score: number; matches: Match[] } {
  const filtered: number[] = [];
  const candidates: (Path | undefined)[] = [];
  const shares: number[] = [];
  let score = 0;
  let inView = 0.5;
  for (const point of trail) {
    const plain = likelihoodRatio(point, rangeAt(point), spreadAt?.(point) ?? 0);
    const ratio = point.frame.novelty < 1 ? plain ** point.frame.novelty : plain;
    const before = SWITCHING + (1 - 2 * SWITCHING) * inView;
    const total = 1 - before + before * ratio;
    score += Math.log(total);
    filtered.push((inView = (before * ratio) / total));
    candidates.push(nearest.path);
    shares.push(nearest.share);
  }
  const matches: Match[] = [];
  for (let k = trail.length - 1; k >= 0; k--) {
    if (k < trail.length - 1) {
      const ahead = SWITCHING + (1 - 2 * SWITCHING) * filtered[k];
      inView =
        filtered[k] *
        (((1 - SWITCHING) * inView) / ahead + (SWITCHING * (1 - inView)) / (1 - ahead));
    }
    const path = candidates[k];
    const probability = inView * shares[k];
    if (path && probability > 0.3) matches.push({ point: trail[k], path, probability });
  }
  return { score, matches: matches.reverse() };
}
