import { createClassicTracker } from './classic/classic-tracker';
import type { ClassicOptions } from './classic/options';
import { expectOneOf } from './input/expectations';
import type { Tracker, TrackerSetup } from './tracker';

export interface TrackerOptions extends ClassicOptions {
  readonly method?: 'robust' | 'classic';
}

/** Makes a tracker for a building and its radios. Throws a TrackerError if they cannot be used. */
export function createTracker(setup: TrackerSetup, options: TrackerOptions = {}): Tracker {
  expectOneOf(options.method ?? 'classic', 'method', ['classic']);
  return createClassicTracker(setup, options);
}
