import type { Point } from '@mint-uwb/geometry';
import type { Estimate, TrackStatus } from '@mint-uwb/slam';
import { emptyTally, tallyError } from '../../pipeline/score';

/** Counts what happens in a run. Only the errors against a truth grow with its length. */
export class RunTally {
  frames = 0;
  firstTime = 0;
  lastTime = 0;
  readonly status: Record<TrackStatus, number> = { searching: 0, tracking: 0, lost: 0 };
  firstLostTime?: number;
  readonly errors = emptyTally();
  /** In seconds. */
  stepTime = 0;
  slowestStep = 0;
  /** The first of each kind of warning about each anchor, and how often it came. */
  private readonly notices = new Map<string, { message: string; time: number; count: number }>();

  /** Takes an estimate as the tracker first gave it. */
  addStep({ time, warnings }: Estimate, seconds: number): void {
    if (this.frames++ === 0) this.firstTime = time;
    this.lastTime = time;
    this.stepTime += seconds;
    this.slowestStep = Math.max(this.slowestStep, seconds);
    for (const { kind, anchor, message } of warnings) {
      const key = `${kind} ${anchor}`;
      const notice = this.notices.get(key) ?? { message, time, count: 0 };
      notice.count++;
      this.notices.set(key, notice);
    }
  }

  /** Takes an estimate as it is written, which may be the smoothed one. */
  addRow(estimate: Estimate, truth: Point | undefined): void {
    this.status[estimate.status]++;
    if (estimate.status === 'lost') this.firstLostTime ??= estimate.time;
    if (truth) tallyError(this.errors, estimate, truth);
  }

  warnings(): string[] {
    const at = (time: number): string => `at ${Number(time.toFixed(3))} s`;
    const warnings = [...this.notices.values()].map(
      ({ message, time, count }) =>
        `${at(time)}${count > 1 ? `, and ${count - 1} more like it` : ''}: ${message}`,
    );
    if (this.firstLostTime !== undefined) {
      warnings.push(
        `the track was lost in ${this.status.lost} of ${this.frames} frames, first ${at(this.firstLostTime)}`,
      );
    }
    if (this.status.tracking === 0) {
      warnings.push(
        'the agent was never found; check the anchors, the plan and the units, or give a "start"',
      );
    }
    return warnings;
  }
}
