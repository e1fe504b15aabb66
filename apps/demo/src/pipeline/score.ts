import { errorQuantiles } from '@mint-uwb/estimation';
import { distance, type Point } from '@mint-uwb/geometry';
import type { Estimate, Fix } from '@mint-uwb/slam';

/** The squared Mahalanobis distance that holds 95 % of a Gaussian in two dimensions. */
export const CHI_SQUARED_95 = -2 * Math.log(0.05);
/** The standard deviations to either side that hold 95 % of a Gaussian in one dimension. */
export const SIGMAS_95 = 1.96;
/** A gap of this many usual steps is a drop-out of the reference, and is not bridged. */
const LONGEST_GAP_IN_STEPS = 5;
/** In seconds: a gap this short is always bridged. */
const HARMLESS_GAP = 1;
/** In seconds: times that were rounded differently still match. */
const TIME_TOLERANCE = 1e-3;

export interface TruePosition {
  readonly time: number;
  readonly position: Point;
}

/** Where the agent was at a time, if that is known. */
export type Truth = (time: number) => Point | undefined;

/** Horizontal errors, or those of the height, in metres. */
export interface ErrorSummary {
  /** Frames with both a truth and a position. The figures are over these. */
  readonly frames: number;
  /** Frames with a truth but no position. */
  readonly framesWithoutFix: number;
  readonly median: number;
  readonly p90: number;
  readonly rmse: number;
  readonly max: number;
  /** The share of frames whose truth is inside the 95 % ellipse or interval. */
  readonly inside95: number;
}

/** What is kept of each frame's error. Tallies of several runs add up to one. */
export interface ErrorTally {
  readonly errors: number[];
  framesWithoutFix: number;
  framesInside95: number;
}

/** Interpolates rows that are sorted by time. A single row is a standing agent. */
export function interpolateTruth(rows: readonly TruePosition[]): Truth {
  if (rows.length <= 1) return () => rows[0]?.position;
  const steps = rows.slice(1).map((row, i) => row.time - rows[i].time);
  const longestGap = Math.max(HARMLESS_GAP, LONGEST_GAP_IN_STEPS * errorQuantiles(steps, [0.5])[0]);
  return (time) => {
    let [low, high] = [0, rows.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (rows[middle].time <= time) low = middle;
      else high = middle;
    }
    const [before, after] = [rows[low], rows[high]];
    const gap = after.time - before.time;
    if (time <= before.time || time >= after.time || gap > longestGap) {
      const nearest = time - before.time <= after.time - time ? before : after;
      return Math.abs(time - nearest.time) <= TIME_TOLERANCE ? nearest.position : undefined;
    }
    const share = (time - before.time) / gap;
    const mix = (axis: number): number =>
      (1 - share) * before.position[axis] + share * after.position[axis];
    return [mix(0), mix(1)];
  };
}

export function emptyTally(): ErrorTally {
  return { errors: [], framesWithoutFix: 0, framesInside95: 0 };
}

export function tallyError(tally: ErrorTally, { fix }: Estimate, truth: Point): void {
  if (!fix) {
    tally.framesWithoutFix++;
    return;
  }
  tally.errors.push(distance(fix.position, truth));
  if (isInside95(fix, truth)) tally.framesInside95++;
}

/** Tallies the height's error, against a 95 % interval. */
export function tallyHeightError(tally: ErrorTally, { fix }: Estimate, truth: number): void {
  if (fix?.height === undefined) {
    tally.framesWithoutFix++;
    return;
  }
  const error = Math.abs(fix.height - truth);
  tally.errors.push(error);
  if (error <= SIGMAS_95 * Math.sqrt(fix.heightVariance ?? 0)) tally.framesInside95++;
}

export function poolTallies(tallies: readonly ErrorTally[]): ErrorTally {
  return {
    errors: tallies.flatMap((tally) => tally.errors),
    framesWithoutFix: tallies.reduce((sum, tally) => sum + tally.framesWithoutFix, 0),
    framesInside95: tallies.reduce((sum, tally) => sum + tally.framesInside95, 0),
  };
}

/** Nothing, if no frame had both a truth and a position. */
export function summariseErrors(tally: ErrorTally): ErrorSummary | undefined {
  const { errors, framesWithoutFix, framesInside95 } = tally;
  if (errors.length === 0) return undefined;
  const [median, p90, max] = errorQuantiles(errors, [0.5, 0.9, 1]);
  const rmse = Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
  const inside95 = framesInside95 / errors.length;
  return { frames: errors.length, framesWithoutFix, median, p90, rmse, max, inside95 };
}

function isInside95({ position, covariance: [xx, xy, yy] }: Fix, truth: Point): boolean {
  const [dx, dy] = [truth[0] - position[0], truth[1] - position[1]];
  return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy) <= CHI_SQUARED_95;
}
