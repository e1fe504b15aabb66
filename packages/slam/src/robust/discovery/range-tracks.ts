import type { Point } from '@mint-uwb/geometry';
import { firstFrom } from '../sensing/link';
import type { Link, Path } from '../sensing/link';

/** How often a real path is taken to be detected, be it faint or clear. */
const DETECTION = 0.55;
/** In nepers: a track ends when its score falls under the first, or this far under its best. */
const GIVE_UP = -2.5;
const DECLINE = 7;
/** In squared standard deviations. */
const GATE = 11;
const MOST_TRACKS = 60;

/**
 * An unexplained path, followed in range alone. A step d of the agent changes the range by u · d,
 * where u is the direction from the source, so a Kalman filter on (range, ux, uy) follows it round
 * corners without yet giving it a position.
 */
export class RangeTrack {
  range: number;
  /** The log-likelihood ratio against clutter. */
  score = 0;
  best = 0;
  /** How far the agent has walked since the track began, and how far before it is next examined. */
  walked = 0;
  due = 0;
  wasHeard = true;
  private ux = 0;
  private uy = 0;
  // The covariance of (range, ux, uy).
  private rr: number;
  private rx = 0;
  private ry = 0;
  private xx = 0.5;
  private xy = 0;
  private yy = 0.5;

  constructor({ range, variance }: Path) {
    this.range = range;
    this.rr = variance;
  }

  get variance(): number {
    return this.rr;
  }

  move(dx: number, dy: number): void {
    const length = Math.sqrt(dx * dx + dy * dy);
    const towardsX = this.xx * dx + this.xy * dy;
    const towardsY = this.xy * dx + this.yy * dy;
    this.range += this.ux * dx + this.uy * dy;
    this.rr += 2 * (this.rx * dx + this.ry * dy) + dx * towardsX + dy * towardsY;
    this.rx += towardsX;
    this.ry += towardsY;
    // The direction turns by up to 1 / range a metre.
    const turn = length / (1 + this.range * this.range);
    this.xx += turn;
    this.yy += turn;
    this.walked += length;
  }

  update(range: number, variance: number): void {
    const { rr, rx, ry } = this;
    const total = rr + variance;
    const step = (range - this.range) / total;
    this.range += rr * step;
    this.ux += rx * step;
    this.uy += ry * step;
    this.rr -= (rr * rr) / total;
    this.rx -= (rr * rx) / total;
    this.ry -= (rr * ry) / total;
    this.xx -= (rx * rx) / total;
    this.xy -= (rx * ry) / total;
    this.yy -= (ry * ry) / total;
  }
}

/** Follows the paths of one anchor that the map does not explain. */
export class RangeTracks {
  /** Best first. */
  tracks: RangeTrack[] = [];
  private position?: Point;

  clear(): void {
    this.tracks = [];
  }

  update({ paths }: Link, position: Point, positionVariance: number, novelty: number): void {
    const last = this.position ?? position;
    this.position = position;
    const taken = paths.map(({ claimed }) => claimed > 0.5);
    for (const track of this.tracks) {
      track.move(position[0] - last[0], position[1] - last[1]);
      let best = -1;
      let bestRatio = 0;
      let isHidden = false;
      const reach =
        Math.sqrt(GATE * (track.variance + positionVariance + (paths[0]?.variance ?? 0))) + 0.1;
      for (
        let i = firstFrom(paths, track.range - reach);
        i < paths.length && paths[i].range < track.range + reach;
        i++
      ) {
        const variance = track.variance + positionVariance + paths[i].variance;
        const error = (paths[i].range - track.range) ** 2 / variance;
        if (error > GATE) continue;
        isHidden ||= paths[i].claimed > 0.5;
        const ratio = taken[i]
          ? 0
          : (((DETECTION + paths[i].faintness) / 2) * Math.exp(-error / 2)) /
            (Math.sqrt(2 * Math.PI * variance) * paths[i].clutter);
        if (ratio > bestRatio) [best, bestRatio] = [i, ratio];
      }
      track.wasHeard = bestRatio > 1 - DETECTION;
      if (track.wasHeard) {
        taken[best] = true;
        track.update(paths[best].range, paths[best].variance + positionVariance);
      }
      track.score += novelty * Math.log(Math.max(isHidden ? 0.6 : 0, 1 - DETECTION + bestRatio));
      track.best = Math.max(track.best, track.score);
    }
    const alive = this.tracks.filter(
      ({ score, best }) => score > GIVE_UP && score > best - DECLINE,
    );
    paths.forEach((path, i) => taken[i] || alive.push(new RangeTrack(path)));
    this.tracks = alive.sort((a, b) => b.score - a.score).slice(0, MOST_TRACKS);
  }
}
