import { createClassicTracker } from './classic/classic-tracker';
import type { ClassicOptions } from './classic/options';
import { expectOneOf } from './input/expectations';
import type { RobustOptions } from './robust/options';
import { createRobustTracker } from './robust/robust-tracker';
import type { Tracker, TrackerSetup } from './tracker';

/** Each method reads its own options and ignores the other's. */
export interface TrackerOptions extends RobustOptions, ClassicOptions {
  /** `robust` by default. `classic` is the tracker of Lafer's thesis. */
  readonly method?: 'robust' | 'classic';
}

/** Makes a tracker for a building and its radios. Throws a TrackerError if they cannot be used. */
export function createTracker(setup: TrackerSetup, options: TrackerOptions = {}): Tracker {
  const { method = 'robust' } = options;
  expectOneOf(method, 'method', ['robust', 'classic']);
  return method === 'robust'
    ? createRobustTracker(setup, options)
    : createClassicTracker(setup, options);
}
