import type { Point } from '@mint-uwb/geometry';
import type { JointEstimate } from '../fit/joint-estimate';
import type { Building } from '../map/building';
import { Parameter } from '../map/parameter';
import type { Source } from '../map/source';
import type { Surface } from '../map/surface';
import type { Observation } from '../sensing/association';
import type { Match } from './trail';

/** In metres. A found place is left to its ranges: its prior only keeps the fit finite. */
const FOUND_SIGMA = 3;

export function foundPlace([x, y]: Point): [Parameter, Parameter] {
  return [new Parameter(x, FOUND_SIGMA), new Parameter(y, FOUND_SIGMA)];
}

/** Gives a new source the paths that were measured before it was found. The window must be refitted. */
export function adopt(source: Source, matches: readonly Match[], joint: JointEstimate): void {
  const { hearing } = source;
  for (const { point, path, probability } of matches) {
    path.claimed = Math.min(1, path.claimed + probability);
    point.frame.observations.push({
      source,
      path,
      range: path.range,
      variance: path.variance,
      probability,
      trust: 1,
    });
    hearing.hits += probability;
    hearing.looks += 1;
    hearing.sinrSum += probability * (path.sinr ?? 0);
  }
  joint.use(source.parameters, joint.window[joint.window.length - 1].time);
}

/** A source's observations in the window, with the agent's position at each. */
export function observationsOf(
  source: Source,
  { window }: JointEstimate,
): { observation: Observation; agent: Point }[] {
  const found: { observation: Observation; agent: Point }[] = [];
  for (const { observations, state } of window) {
    for (const observation of observations) {
      if (observation.source === source) found.push({ observation, agent: [state[0], state[1]] });
    }
  }
  return found;
}

/** Takes a discovered wall out of the map. The ranges of its images are unexplained again. */
export function razeWall(surface: Surface, building: Building, joint: JointEstimate): void {
  for (const { observations } of joint.window) {
    for (const { source, path, probability } of observations) {
      if (source.surfaces.includes(surface)) path.claimed = Math.max(0, path.claimed - probability);
    }
  }
  building.removeWall(surface);
  joint.release(surface.offset);
  joint.release(surface.tilt);
}

/** Takes a free VA out of the map. Its ranges go to `successor`, or are unexplained again. */
export function dismiss(
  source: Source,
  building: Building,
  joint: JointEstimate,
  successor?: Source,
): void {
  for (const { observation } of observationsOf(source, joint)) {
    if (successor) observation.source = successor;
    else observation.path.claimed = Math.max(0, observation.path.claimed - observation.probability);
  }
  building.removeFree(source);
  for (const parameter of source.place) joint.release(parameter);
  if (!successor) return;
  source.successor = successor;
  const { hearing } = successor;
  hearing.addEvidence(source.hearing.evidence);
  hearing.presence = Math.max(hearing.presence, source.hearing.presence);
  for (const key of ['hits', 'looks', 'sinrSum'] as const) hearing[key] += source.hearing[key];
  joint.use(successor.parameters, joint.window[joint.window.length - 1].time);
}
