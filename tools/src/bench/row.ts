import type { createTracker } from '@mint-uwb/slam';
import type { Clock } from './timing';

/** One line of the table. */
export interface Result {
  readonly work: string;
  readonly measured: string;
  /** The peer, and how it did. */
  readonly beside: string;
}

/** The trackers of another commit. */
export interface OtherCommit {
  readonly name: string;
  readonly createTracker: typeof createTracker;
}

export interface Bench {
  readonly clock: Clock;
  readonly other?: OtherCommit;
}

/** Measures a line, or several. It throws if the work gave a wrong answer, whose speed would mean nothing. */
export type Row = (bench: Bench) => Result | Result[];

export function formatTime(seconds: number): string {
  const [unit, factor] = seconds < 1e-4 ? ['µs', 1e6] : seconds < 1 ? ['ms', 1e3] : ['s', 1];
  return `${Number((seconds * factor).toPrecision(3))} ${unit}`;
}

export function timesAsLong(peer: number, own: number): string {
  return `${formatTime(peer)}, ${Number((peer / own).toPrecision(2))} times as long`;
}
