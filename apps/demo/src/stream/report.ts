import type { KitAnchor } from '@mint-uwb/kits';
import type { Measurement, OdometryStep, RangeDifference } from '@mint-uwb/signal';

/** What one line or record of a stream says, before it is checked against the scene. */
export interface Report {
  /** Such as `line 8`. */
  readonly place: string;
  readonly time: number;
  /** Whose time it is: the sender's, a count of a kit's rounds, or that of its arrival here. */
  readonly clock: 'sender' | 'counted' | 'arrival';
  readonly tag?: string;
  /** With the sender's own names for the anchors. */
  readonly measurements: readonly Measurement[];
  readonly differences: readonly RangeDifference[];
  readonly odometry: readonly Omit<OdometryStep, 'time'>[];
  /** Where the kit has been told that its anchors are. */
  readonly anchors: readonly KitAnchor[];
}

/** Whether it has ranges, responses or TDoA. */
export function isMeasured({ measurements, differences }: Report): boolean {
  return measurements.length + differences.length > 0;
}

/** Where the stages of a stream say what is wrong with it. */
export interface Complaints {
  /** A line or a record is left out. */
  skip(place: string, cause: string): void;
  /** Said once, however often it is given. */
  warn(message: string): void;
}
