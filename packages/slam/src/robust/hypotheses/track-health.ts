import type { TrackStatus } from '../../tracker';

/** In seconds: the memories of how well the leader fits lately, and of how well it usually does. */
const SHORT_MEMORY = 0.3;
const LONG_MEMORY = 5;
/** Shares of the usual fit: under the first a frame is suspect, and under the second the track is. */
const SUSPECT = 0.3;
const FAILING = 0.15;
/** In nepers a link: a track must fit at least this well. */
const LEAST_FIT = 0.3;
/** In seconds: a track that nothing confirms for this long is lost. */
const PATIENCE = 0.7;
/** A new answer must lead for this many seconds and frames before it is believed. */
const PROBATION = 0.25;
const PROBATION_FRAMES = 3;
/** The probability of another answer under which a search ends, and over which a track is lost. */
const SURE = 0.02;
const UNSURE = 0.3;

export interface Verdict {
  readonly elapsed: number;
  /** The leader's log-likelihood ratio a link, unless the frame had nothing to expect. */
  readonly fit?: number;
  /** The probability that the agent is elsewhere. */
  readonly doubt: number;
  /** Whether the leader is now an answer that the last one could not have walked to. */
  readonly hasJumped: boolean;
  /** Whether odometry moved the leader. */
  readonly isReckoned: boolean;
}

/** Judges from the fit of each frame whether the agent is tracked. */
export class TrackHealth {
  /** Whether the last two frames fitted so badly that other places should be tried. */
  isSuspect = false;
  private wasPoor = false;
  private recent?: number;
  private usual = 0;
  private unconfirmed = 0;
  private ledFor = 0;
  private ledFrames = 0;

  constructor(public status: TrackStatus) {}

  /** Whether the leader has lately fitted no better than a wrong position would. */
  get isFailing(): boolean {
    return this.recent !== undefined && this.recent < Math.max(LEAST_FIT, FAILING * this.usual);
  }

  judge({ elapsed, fit, doubt, hasJumped, isReckoned }: Verdict): void {
    if (fit !== undefined) {
      const follow = (memory: number): number => Math.min(0.5, 1 - Math.exp(-elapsed / memory));
      if (hasJumped) this.recent = fit;
      this.recent =
        this.recent === undefined
          ? (this.usual = Math.max(fit, 2 * LEAST_FIT))
          : this.recent + follow(SHORT_MEMORY) * (fit - this.recent);
      this.usual += follow(LONG_MEMORY) * (fit - this.usual);
    }
    const isPoor = fit !== undefined && fit < SUSPECT * this.usual;
    this.isSuspect = isPoor && this.wasPoor;
    this.wasPoor = isPoor;
    const isConfirmed = fit === undefined ? isReckoned : !this.isFailing && doubt < UNSURE;
    this.unconfirmed = isConfirmed ? 0 : this.unconfirmed + elapsed;
    if (fit === undefined && this.unconfirmed > PATIENCE) this.recent = 0;

    if (hasJumped || !isConfirmed || doubt > SURE) this.ledFor = this.ledFrames = 0;
    else if (fit !== undefined) {
      this.ledFor += elapsed;
      this.ledFrames++;
    }
    if (this.status === 'tracking') {
      if (hasJumped || this.unconfirmed > PATIENCE) this.status = 'lost';
    } else if (this.ledFor >= PROBATION && this.ledFrames >= PROBATION_FRAMES)
      this.status = 'tracking';
  }
}
