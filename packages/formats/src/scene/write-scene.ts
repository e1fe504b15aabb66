import type { FloorPlan, Wall } from '@mint-uwb/geometry';
import type { Pulse } from '@mint-uwb/signal';
import type { PlanOptions } from '../plans/plan-options';
import { formatJson } from '../text/format-json';
import type { SceneContent } from './scene';

/** What `formatScene` writes. Its plan may stay in a file of its own. */
export interface SceneDraft extends Omit<SceneContent, 'floorPlan'> {
  readonly description?: string;
  readonly floorPlan?: FloorPlan | (PlanOptions & { readonly file: string });
}

/** The text of a `scene.json`. Numbers keep all their digits, so it reads back as the same scene. */
export function formatScene(scene: SceneDraft): string {
  const { floorPlan, pulse } = scene;
  return formatJson({
    version: 1,
    description: scene.description,
    floorPlan:
      floorPlan && 'walls' in floorPlan ? { walls: floorPlan.walls.map(plainWall) } : floorPlan,
    anchors: scene.anchors.map(({ id, position, height, rangeOffset }) => ({
      id,
      position,
      height,
      rangeOffset,
    })),
    agentHeight: scene.agentHeight,
    start: scene.start,
    startHeading: scene.startHeading,
    pulse: pulse && plainPulse(pulse),
    measurements: scene.measurements,
    odometry: scene.odometry,
  });
}

function plainWall({ from, to, material }: Wall): Wall {
  return { from, to, material };
}

function plainPulse(pulse: Pulse): object {
  const { centerFrequency } = pulse;
  if (!('samples' in pulse)) {
    return { centerFrequency, duration: pulse.duration, rollOff: pulse.rollOff };
  }
  const samples = Array.from(pulse.samples.re, (re, n) => [re, pulse.samples.im[n]]);
  return { centerFrequency, sampleInterval: pulse.sampleInterval, samples };
}
