import type { ComplexBuffer } from '@mint-uwb/signal';

/** A two-way range. Ids are text, spelled as the kit spells them. */
export interface KitRange {
  readonly anchor: string;
  /** In metres. */
  readonly range: number;
}

/** A time difference of arrival (TDoA), as a length. */
export interface KitDifference {
  readonly anchorA: string;
  readonly anchorB: string;
  /** The distance to B less that to A, in metres. */
  readonly difference: number;
}

/** A ranging chip's own channel impulse response (CIR). A bare dump has only `values`. */
export interface KitAccumulator {
  /** Taps 1 / 998.4 MHz apart, in the chip's counts. */
  readonly values: ComplexBuffer;
  readonly anchor?: string;
  /** The leading edge, as a fractional index into `values`. */
  readonly firstPath?: number;
  /** The two-way range of the same exchange, in metres. */
  readonly range?: number;
}

/** An anchor's position as it is configured in the kit: x, y and z in metres. */
export interface KitAnchor {
  readonly id: string;
  readonly position: readonly [number, number, number];
}

/**
 * What a kit reported of one tag at one time. Any list may be empty, or all of them, and
 * neighbouring records may share a time.
 */
export interface KitRecord {
  /** In seconds. A `kit` or `logger` clock is passed on as it is, so it may restart. */
  readonly time: number;
  /**
   * `kit`: the kit's own time stamp. `logger`: one that a terminal program put before the line.
   * `counted`: there is none, and the time is the count of rounds times their interval.
   */
  readonly clock: 'kit' | 'logger' | 'counted';
  /** Where the record starts, for messages: `line 8` or `byte 166`. */
  readonly place: string;
  readonly tag?: string;
  readonly ranges: readonly KitRange[];
  readonly differences: readonly KitDifference[];
  readonly accumulators: readonly KitAccumulator[];
  readonly anchors: readonly KitAnchor[];
  /** The kit's own estimate of the tag's position, in metres. */
  readonly position?: readonly [number, number, number];
}
