import { createClassicTracker } from './classic/classic-tracker';
import type { ClassicOptions } from './classic/options';
import { isHeightUnknown } from './input/check-setup';
import { expectOneOf } from './input/expectations';
import { ignoredOptions } from './input/ignored-options';
import type { RobustOptions } from './robust/options';
import { createRobustTracker } from './robust/robust-tracker';
import type { Estimate, Tracker, TrackerSetup, TrackerWarning } from './tracker';

/** Each method reads its own options and ignores any other, with a warning in its first estimate. */
export interface TrackerOptions extends RobustOptions, ClassicOptions {
  /** `robust` by default. `classic` is the tracker of Lafer's thesis. */
  readonly method?: 'robust' | 'classic';
}

/** Makes a tracker for a building and its radios. Throws a TrackerError if they cannot be used. */
export function createTracker(
  setup: TrackerSetup,
  options: TrackerOptions = {},
): Required<Tracker> {
  const { method = 'robust' } = options;
  expectOneOf(method, 'method', ['robust', 'classic']);
  const create = method === 'robust' ? createRobustTracker : createClassicTracker;
  const tracker = create(setup, options);
  const warnings = [...ignoredOptions(options, method)];
  if (method === 'classic' && isHeightUnknown(setup)) {
    const message =
      'The classic method takes all antennas to be level, since there is no agentHeight. Give it, or use robust.';
    warnings.push({ kind: 'level-antennas', message });
  }
  return warnAtFirst(tracker, warnings);
}

/** Adds warnings to the tracker's first estimate, filtered or smoothed. */
function warnAtFirst(
  tracker: Required<Tracker>,
  warnings: readonly TrackerWarning[],
): Required<Tracker> {
  if (warnings.length === 0) return tracker;
  const [step, smooth] = [tracker.step.bind(tracker), tracker.smooth.bind(tracker)];
  const warned = (estimate: Estimate, index: number): Estimate =>
    index > 0 ? estimate : { ...estimate, warnings: [...warnings, ...estimate.warnings] };
  let frames = 0;
  tracker.step = (frame) => warned(step(frame), frames++);
  tracker.smooth = () => smooth().map(warned);
  return tracker;
}
