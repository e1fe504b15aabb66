import type { TrackStatus } from '../../tracker';
import { STATUS } from '../tuning';

export interface Verdict {
  readonly elapsed: number;
  /** The best hypothesis's log-likelihood ratio a link, unless the frame had nothing to expect. */
  readonly fit?: number;
  /** The probability that the agent is elsewhere. */
  readonly doubt: number;
  /** Whether the best hypothesis is now an answer that the last one could not have walked to. */
  readonly hasJumped: boolean;
  /** Whether odometry moved the best hypothesis. */
  readonly isReckoned: boolean;
}

/** Judges from the fit of each frame whether the agent is tracked. */
export class StatusJudge {
  /** Whether the last two frames fitted so badly that other places should be tried. */
  isSuspect = false;
  private wasPoor = false;
  private recent?: number;
  private usual = 0;
  private unconfirmed = 0;
  private ledFor = 0;
  private ledFrames = 0;

  constructor(public status: TrackStatus) {}

  /** Whether the best hypothesis has lately fitted no better than a wrong position would. */
  get isFailing(): boolean {
    return (
      this.recent !== undefined &&
      this.recent < Math.max(STATUS.leastFit, STATUS.failing * this.usual)
    );
  }

  judge({ elapsed, fit, doubt, hasJumped, isReckoned }: Verdict): void {
    if (fit !== undefined) {
      const follow = (memory: number): number => Math.min(0.5, 1 - Math.exp(-elapsed / memory));
      if (hasJumped) this.recent = fit;
      this.recent =
        this.recent === undefined
          ? (this.usual = Math.max(fit, 2 * STATUS.leastFit))
          : this.recent + follow(STATUS.shortMemory) * (fit - this.recent);
      this.usual += follow(STATUS.longMemory) * (fit - this.usual);
    }
    const isPoor = fit !== undefined && fit < STATUS.suspect * this.usual;
    this.isSuspect = isPoor && this.wasPoor;
    this.wasPoor = isPoor;
    const isConfirmed = fit === undefined ? isReckoned : !this.isFailing && doubt < STATUS.unsure;
    this.unconfirmed = isConfirmed ? 0 : this.unconfirmed + elapsed;
    if (fit === undefined && this.unconfirmed > STATUS.patience) this.recent = 0;

    if (hasJumped || !isConfirmed || doubt > STATUS.sure) this.ledFor = this.ledFrames = 0;
    else if (fit !== undefined) {
      this.ledFor += elapsed;
      this.ledFrames++;
    }
    if (this.status === 'tracking') {
      if (hasJumped || this.unconfirmed > STATUS.patience) this.status = 'lost';
    } else if (this.ledFor >= STATUS.probation && this.ledFrames >= STATUS.probationFrames)
      this.status = 'tracking';
  }
}
