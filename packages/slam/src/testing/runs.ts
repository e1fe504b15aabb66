import { errorQuantiles } from '@mint-uwb/estimation';
import { distance } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import { simulate } from '@mint-uwb/simulation';
import type { Pose, SimulationOptions, SimulationScene } from '@mint-uwb/simulation';
import type { Estimate } from '../tracker';

/** A simulation whose frames are made once, so that several trackers can share them. */
export function record(scene: SimulationScene, options: SimulationOptions = {}) {
  const simulation = simulate(scene, { speed: 0.5, ...options });
  const frames: readonly Frame[] = [...simulation.frames];
  return { ...simulation, frames };
}

/** The error that a share of the estimates stay under, in metres. */
export function errorQuantile(estimates: readonly Estimate[], truth: readonly Pose[], share = 0.9) {
  const errors = estimates.map(({ fix }, i) =>
    fix ? distance(fix.position, truth[i].position) : Infinity,
  );
  return errorQuantiles(errors, [share])[0];
}
