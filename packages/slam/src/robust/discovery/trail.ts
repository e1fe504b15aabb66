import type { Keyframe } from '../fit/keyframe';
import type { Radio } from '../map/radio';
import { FAINT_DETECTION, firstFrom } from '../sensing/link';
import type { Path } from '../sensing/link';

/** How often a source that is in clear view is detected. */
export const CLEAR_DETECTION = 0.85;
/** The chance, from one keyframe to the next, that a source changes to a given other state. */
const SWITCHING = 0.006;
/** No single frame proves a source: the most that one can multiply the odds by. */
const MOST_RATIO = 30;
/** In square metres: what a source's range is allowed beyond the errors of path and position. */
const MODEL_VARIANCE = 0.008 ** 2;
/** In squared standard deviations. */
const GATE = 11;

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
    const typical = resolution > 0 ? (0.25 * resolution) ** 2 : (paths[0]?.variance ?? 0);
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

/** How much likelier a point's unexplained paths are with a faint or a clear source than with none. */
export class Look {
  faint = 1.5;
  clear = 1.5;
  /** The path that is most likely the source's, and the probability that it is. */
  path?: Path;
  share = 0.5;

  /** Listens at a range that has some variance of its own. */
  at({ paths, variance, widest }: TrailPoint, range: number, spread: number): this {
    const reach = Math.sqrt(GATE * (widest + spread));
    let faint = 1 - FAINT_DETECTION;
    let clear = 1 - CLEAR_DETECTION;
    let best = 0;
    let least = 0;
    this.path = undefined;
    for (
      let i = firstFrom(paths, range - reach);
      i < paths.length && paths[i].range < range + reach;
      i++
    ) {
      const path = paths[i];
      const total = path.variance + variance + spread;
      // Under a path that the map explains, another may hide. That speaks neither for it nor against it.
      if (0.9 * path.claimed > least) least = 0.9 * path.claimed;
      const error = (path.range - range) ** 2 / total;
      if (path.claimed > 0.9 || error > GATE) continue;
      const density =
        ((1 - path.claimed) * Math.exp(-error / 2)) /
        (Math.sqrt(2 * Math.PI * total) * path.clutter);
      faint += density * path.faintness;
      clear += density * CLEAR_DETECTION;
      if (density * (path.faintness + CLEAR_DETECTION) > best) {
        best = density * (path.faintness + CLEAR_DETECTION);
        this.path = path;
      }
    }
    this.share = best / (faint + clear);
    this.faint = Math.min(MOST_RATIO, Math.max(least, faint));
    this.clear = Math.min(MOST_RATIO, Math.max(least, clear));
    return this;
  }
}

const ahead = (probability: number): number => SWITCHING + (1 - 3 * SWITCHING) * probability;

/**
 * Weighs a source against a trail, not knowing where it is in view: a hidden Markov model with the
 * states hidden, faint and clear. Returns the log-likelihood ratio against clutter, and the matches.
 */
export function follow(
  trail: readonly TrailPoint[],
  rangeAt: (point: TrailPoint) => number,
  spreadAt?: (point: TrailPoint) => number,
): { score: number; matches: Match[] } {
  const look = new Look();
  const filtered: number[] = [];
  const candidates: (Path | undefined)[] = [];
  let score = 0;
  let odds = 1;
  let faint = 1 / 3;
  let clear = 1 / 3;
  for (const point of trail) {
    const { novelty } = point.frame;
    look.at(point, rangeAt(point), spreadAt?.(point) ?? 0);
    const hidden = ahead(1 - faint - clear);
    faint = ahead(faint) * (novelty < 1 ? look.faint ** novelty : look.faint);
    clear = ahead(clear) * (novelty < 1 ? look.clear ** novelty : look.clear);
    const total = hidden + faint + clear;
    filtered.push((faint /= total), (clear /= total), look.share);
    candidates.push(look.path);
    odds *= total;
    if (odds > 1e100) [score, odds] = [score + Math.log(odds), 1];
  }
  const matches: Match[] = [];
  for (let k = trail.length - 1; k >= 0; k--) {
    if (k < trail.length - 1) {
      const wasFaint = filtered[3 * k];
      const wasClear = filtered[3 * k + 1];
      const gainFaint = faint / ahead(wasFaint);
      const gainClear = clear / ahead(wasClear);
      const anywhere =
        SWITCHING * (gainFaint + gainClear + (1 - faint - clear) / ahead(1 - wasFaint - wasClear));
      faint = wasFaint * (anywhere + (1 - 3 * SWITCHING) * gainFaint);
      clear = wasClear * (anywhere + (1 - 3 * SWITCHING) * gainClear);
    }
    const path = candidates[k];
    const probability = (faint + clear) * filtered[3 * k + 2];
    if (path && probability > 0.3) matches.push({ point: trail[k], path, probability });
  }
  return { score: score + Math.log(odds), matches: matches.reverse() };
}
