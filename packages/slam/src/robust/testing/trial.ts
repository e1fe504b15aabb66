import { distance } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import type { Pose, SimulationOptions, SimulationScene } from '@mint-uwb/simulation';
import { record } from '../../testing/runs';
import type { Estimate, TrackerSetup } from '../../tracker';
import type { RobustOptions } from '../options';
import { createRobustTracker } from '../robust-tracker';

/** A walk in a building that differs from its plan, with no common phase between frames. */
export function realistic(scene: SimulationScene, options: SimulationOptions = {}) {
  return record(scene, {
    speed: 0.8,
    planError: 0.01,
    anchorError: 0.01,
    randomPhase: true,
    gain: 1e-3,
    ...options,
  });
}

export function track(setup: TrackerSetup, frames: readonly Frame[], options: RobustOptions = {}) {
  const tracker = createRobustTracker(setup, options);
  return { tracker, estimates: frames.map((frame) => tracker.step(frame)) };
}

export const errorOf = ({ fix }: Estimate, { position }: Pose) =>
  fix ? distance(fix.position, position) : Infinity;

/** The share of the frames whose truth is inside the 95 % ellipse. */
export function coverage(estimates: readonly Estimate[], truth: readonly Pose[]) {
  const inside = estimates.filter(({ fix }, i) => {
    if (!fix) return false;
    const [xx, xy, yy] = fix.covariance;
    const [dx, dy] = [0, 1].map((k) => fix.position[k] - truth[i].position[k]);
    return yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy < 5.991 * (xx * yy - xy * xy);
  });
  return inside.length / estimates.length;
}
