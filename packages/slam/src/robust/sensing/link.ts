import type { Radio } from '../map/radio';

/** The density of ln(amplitude) of a path of which nothing is known: flat over some 45 dB. */
export const ANY_LEVEL_DENSITY = 0.2;

/** How often a source is detected whose path is about as strong as the threshold, as from glass. */
export const FAINT_DETECTION = 0.5;

/** A measured path. */
export interface Path {
  /** In metres. */
  readonly range: number;
  readonly variance: number;
  /** ln(amplitude), or NaN for a range that came without one. */
  readonly level: number;
  readonly sinr?: number;
  /** How much clutter of this strength there is, per metre, against a path of any strength. */
  readonly clutter: number;
  /** How readily a faint source gives a path of this strength, against a source of any strength. */
  readonly faintness: number;
  /** Whether the radio itself says that this is the direct path. */
  readonly isDirect: boolean;
  /** The probability that the map explains it. */
  claimed: number;
}

/** What one anchor measured in one frame, whatever the instrument. */
export interface Link {
  readonly radio: Radio;
  /** In order of range. */
  readonly paths: readonly Path[];
  /** Whether it can hold nothing but the direct path. */
  readonly directOnly: boolean;
  /** Whether the direct path is marked as such, and so was heard whatever stands in the way. */
  readonly labelled: boolean;
  /** The pulse's length in metres: paths closer than this disturb each other. 0 for ranges. */
  readonly resolution: number;
  /** ln(amplitude) of the weakest path that would be detected, for each metre of range. */
  readonly thresholds?: { readonly firstRange: number; readonly levels: readonly number[] };
}

/** ln(amplitude) of the weakest path that a link would show at a range. */
export function thresholdAt({ thresholds }: Link, range: number): number {
  if (!thresholds) return -Infinity;
  return thresholds.levels[Math.floor(range - thresholds.firstRange)] ?? Infinity;
}

/** The index of the first path at or beyond a range. */
export function firstFrom(paths: readonly Path[], range: number): number {
  let low = 0;
  for (let high = paths.length; low < high;) {
    const middle = (low + high) >> 1;
    if (paths[middle].range < range) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A path within 12 dB of the strongest is no noise. */
const SIGNIFICANT = Math.log(4);

/** The earliest path that is surely real. No path can be shorter than the distance to the anchor. */
export function earliestStrongPath({ paths, labelled }: Link): Path | undefined {
  if (labelled) return paths.find(({ isDirect }) => isDirect);
  let strongest = -Infinity;
  for (const { level } of paths) strongest = Math.max(strongest, level);
  return paths.find(({ level }) => !(level < strongest - SIGNIFICANT));
}
