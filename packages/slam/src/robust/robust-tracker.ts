import { checkFrame } from '../input/check-frame';
import { checkSetup } from '../input/check-setup';
import { TrackerError } from '../tracker';
import type { Tracker, TrackerSetup } from '../tracker';
import { robustSettings } from './options';
import type { RobustOptions } from './options';
import { exportMap } from './site/export-map';
import { loadSite } from './site/load-site';
import { Tag } from './tag/tag';

/** The default method: a site, and a tag on it. */
export function createRobustTracker(setup: TrackerSetup, options: RobustOptions = {}): Tracker {
  checkSetup(setup, options);
  const settings = robustSettings(options);
  const site = loadSite(setup, settings);
  if (!setup.start && site.anchors.every(({ place }) => !place))
    throw new TrackerError('no anchor has a position, so a start is needed to fix the coordinates');
  const tag = new Tag(site, setup, settings);
  return {
    step(frame) {
      checkFrame(frame, setup, tag.time);
      return tag.step(frame);
    },
    links: () => tag.links(),
    map: () => exportMap(site, tag.graph),
    smooth: () => tag.smooth(),
  };
}
