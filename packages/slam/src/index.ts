export { createTracker } from './create-tracker';
export type { TrackerOptions } from './create-tracker';
export type { ClassicOptions, DiscoveryOptions } from './classic/options';
export { TrackerError } from './tracker';
export type {
  CommonTrackerOptions,
  Estimate,
  ExpectedPath,
  Fix,
  LinkDetail,
  MapMode,
  MeasuredPath,
  Tracker,
  TrackerSetup,
  TrackerWarning,
  TrackStatus,
} from './tracker';
