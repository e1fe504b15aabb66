import { checkFrame } from '../input/check-frame';
import { checkSetup } from '../input/check-setup';
import { TrackerError } from '../tracker';
import type { Tracker, TrackerSetup } from '../tracker';
import { robustSettings } from './options';
import type { RobustOptions } from './options';
import { Tags } from './tag/tags';

/** The default method: a site, and tags on it. */
export function createRobustTracker(
  setup: TrackerSetup,
  options: RobustOptions = {},
): Required<Tracker> {
  checkSetup(setup, options);
  const tags = new Tags(setup, robustSettings(options));
  if (!setup.start && tags.site.anchors.every(({ place }) => !place))
    throw new TrackerError('no anchor has a position, so a start is needed to fix the coordinates');
  return {
    step(frame) {
      checkFrame(frame, setup, tags.timeOf(frame.tag));
      return tags.step(frame);
    },
    links: () => tags.links(),
    map: () => tags.map(),
    smooth() {
      if (!options.smoothing)
        throw new TrackerError('smooth() needs a tracker made with { smoothing: true }');
      return tags.smooth();
    },
    diagnoses: () => [],
  };
}
