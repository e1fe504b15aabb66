import { SINR_WINDOW_DEFAULTS } from '@mint-uwb/estimation';
import type { SinrWindowOptions } from '@mint-uwb/estimation';
import { expectInteger, expectNonNegative, expectPositive } from '../input/expectations';
import { TrackerError } from '../tracker';
import type { CommonTrackerOptions, MapMode } from '../tracker';

/** How `classic` finds new VAs. The defaults are those of Table 4.1 of Lafer's thesis. */
export interface DiscoveryOptions {
  /** The similar ranges that make a pair of candidates. Default 3. */
  readonly groupSize?: number;
  /** The fewest ranges after which a candidate may become a VA. Default 10. */
  readonly minRanges?: number;
  /** The variance of a new candidate on each axis, in square metres. Default 10. */
  readonly initialVariance?: number;
  /** The variance of a range to a candidate, in square metres. Default 0.04. */
  readonly rangeVariance?: number;
}

/** The settings of the `classic` method. The defaults are those of Tables 3.1 and 3.2 of Lafer's thesis. */
export interface ClassicOptions extends CommonTrackerOptions {
  /** The agent's top speed, in metres a second. It sets the process noise. Default 0.5. */
  readonly maxSpeed?: number;
  /** The standard deviation of `start` on each axis, in metres. Default 0.1. */
  readonly startSigma?: number;
  /** The standard deviation of a range of unknown SINR, in metres. Default: the measurement's own, or 0.07. */
  readonly rangeSigma?: number;
  /** A path this far from its expected range is not associated, in metres. Default 0.15, or more for noisy ranges. */
  readonly cutoff?: number;
  /** The most paths to extract from a response. Default 20. */
  readonly maxPaths?: number;
  /** Extraction stops below this share of a response's largest magnitude. Default 0.01. */
  readonly threshold?: number;
  /** Give each VA a range variance from the SINR of its path. Default true. */
  readonly varianceEstimation?: boolean;
  /** The stretch of walk over which an SINR is estimated. */
  readonly sinrWindow?: SinrWindowOptions;
  /** A VA with no steady path gets this many times the default variance. Default 10. */
  readonly unreliableFactor?: number;
  /** What no SINR shows of a range's error, such as the plan's, in metres. Its square adds to the variance. Default 0.01. */
  readonly floorSigma?: number;
  /** The error that each reflection adds to a VA of the plan, in metres on each axis. An anchor has half. Default 0.03. */
  readonly mapSigma?: number;
  readonly discovery?: DiscoveryOptions;
}

/** The options with their defaults filled in. */
export interface Settings {
  readonly map: MapMode;
  readonly maxOrder: number;
  readonly maxSpeed: number;
  readonly startSigma: number;
  readonly maxPaths: number;
  readonly threshold: number | undefined;
  readonly varianceEstimation: boolean;
  readonly sinrWindow: SinrWindowOptions;
  readonly unreliableFactor: number;
  readonly floorSigma: number;
  readonly mapSigma: number;
  readonly discovery: Required<DiscoveryOptions>;
  /** These two depend on the standard deviation that a measurement states for itself, if any. */
  rangeSigma(stated?: number): number;
  cutoff(stated?: number): number;
}

const RANGE_SIGMA = 0.07;
const CUTOFF = 0.15;
/** A cut-off of fewer standard deviations would discard good ranges. */
const CUTOFF_SIGMAS = 3;

/** Throws a TrackerError that names an option out of range. */
export function resolveOptions(options: ClassicOptions): Settings {
  checkOptions(options);
  const { discovery = {} } = options;
  return {
    map: options.map ?? 'fixed',
    maxOrder: options.maxOrder ?? 2,
    maxSpeed: options.maxSpeed ?? 0.5,
    startSigma: options.startSigma ?? 0.1,
    maxPaths: options.maxPaths ?? 20,
    threshold: options.threshold,
    varianceEstimation: options.varianceEstimation ?? true,
    sinrWindow: options.sinrWindow ?? {},
    unreliableFactor: options.unreliableFactor ?? 10,
    floorSigma: options.floorSigma ?? 0.01,
    mapSigma: options.mapSigma ?? 0.03,
    discovery: {
      groupSize: discovery.groupSize ?? 3,
      minRanges: discovery.minRanges ?? 10,
      initialVariance: discovery.initialVariance ?? 10,
      rangeVariance: discovery.rangeVariance ?? 0.04,
    },
    rangeSigma: (stated) => options.rangeSigma ?? stated ?? RANGE_SIGMA,
    cutoff: (stated = 0) => options.cutoff ?? Math.max(CUTOFF, CUTOFF_SIGMAS * stated),
  };
}

function checkOptions({ sinrWindow = {}, discovery = {}, ...options }: ClassicOptions): void {
  const atLeast = (least: number) => (value: unknown, name: string) =>
    expectInteger(value, name, least);
  const checks: [string, number | undefined, (value: unknown, name: string) => void][] = [
    ['maxSpeed', options.maxSpeed, expectPositive],
    ['startSigma', options.startSigma, expectPositive],
    ['rangeSigma', options.rangeSigma, expectPositive],
    ['cutoff', options.cutoff, expectPositive],
    ['maxPaths', options.maxPaths, atLeast(1)],
    ['threshold', options.threshold, expectNonNegative],
    ['unreliableFactor', options.unreliableFactor, expectPositive],
    ['floorSigma', options.floorSigma, expectNonNegative],
    ['mapSigma', options.mapSigma, expectPositive],
    ['sinrWindow.minDistance', sinrWindow.minDistance, expectNonNegative],
    ['sinrWindow.maxDistance', sinrWindow.maxDistance, expectPositive],
    ['sinrWindow.minSamples', sinrWindow.minSamples, atLeast(2)],
    ['sinrWindow.minSpacing', sinrWindow.minSpacing, expectNonNegative],
    ['discovery.groupSize', discovery.groupSize, atLeast(2)],
    ['discovery.minRanges', discovery.minRanges, atLeast(3)],
    ['discovery.initialVariance', discovery.initialVariance, expectPositive],
    ['discovery.rangeVariance', discovery.rangeVariance, expectPositive],
  ];
  for (const [name, value, expect] of checks) if (value !== undefined) expect(value, name);
  if (options.threshold !== undefined && options.threshold >= 1) {
    throw new TrackerError(`threshold must be below 1, not ${options.threshold}`);
  }
  const { minDistance = SINR_WINDOW_DEFAULTS.minDistance } = sinrWindow;
  const { maxDistance = SINR_WINDOW_DEFAULTS.maxDistance } = sinrWindow;
  if (minDistance > maxDistance) {
    throw new TrackerError(
      `sinrWindow.minDistance (${minDistance}) must not exceed sinrWindow.maxDistance (${maxDistance})`,
    );
  }
}
