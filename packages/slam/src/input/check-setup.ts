import { distance } from '@mint-uwb/geometry';
import type { Anchor, Covariance, FeatureMap, Wall } from '@mint-uwb/geometry';
import type { Pulse } from '@mint-uwb/signal';
import { TrackerError } from '../tracker';
import type { CommonTrackerOptions, TrackerSetup } from '../tracker';
import {
  expectFinite,
  expectInteger,
  expectList,
  expectNonNegative,
  expectOneOf,
  expectPoint,
  expectPositive,
} from './expectations';

/** In metres. No correction is this large, so an anchor that is further from its place in a map has been moved. */
const LARGEST_ANCHOR_SHIFT = 1;

/** Throws a TrackerError if no tracker could work with this set-up and these options. */
export function checkSetup(setup: TrackerSetup, options: CommonTrackerOptions): void {
  checkAnchors(setup.anchors);
  if (setup.floorPlan) checkWalls(setup.floorPlan.walls, 'floorPlan.walls');
  if (setup.agentHeight !== undefined) expectFinite(setup.agentHeight, 'agentHeight');
  if (setup.start !== undefined) expectPoint(setup.start, 'start');
  if (setup.startHeading !== undefined) expectFinite(setup.startHeading, 'startHeading');
  if (setup.pulse) checkPulse(setup.pulse);
  if (options.map !== undefined) expectOneOf(options.map, 'map', ['fixed', 'refine', 'discover']);
  if (options.maxOrder !== undefined) expectInteger(options.maxOrder, 'maxOrder', 0);
  if (options.initialMap) checkMap(options.initialMap, setup.anchors);
}

/** How far an anchor's antenna is above the agent's, in metres. It is 0 unless both heights are given. */
export function heightAboveAgent(anchor: Anchor, { agentHeight }: TrackerSetup): number {
  return anchor.height === undefined || agentHeight === undefined ? 0 : anchor.height - agentHeight;
}

export const isHeightUnknown = ({ anchors, agentHeight }: TrackerSetup): boolean =>
  agentHeight === undefined && anchors.some(({ height }) => height !== undefined);

function checkAnchors(anchors: readonly Anchor[]): void {
  expectList(anchors, 'anchors');
  if (anchors.length === 0) throw new TrackerError('a tracker needs at least one anchor');
  const ids = new Set<string>();
  anchors.forEach(({ id, position, height, rangeOffset }, i) => {
    if (typeof id !== 'string' || id === '') throw new TrackerError(`anchors[${i}] needs an id`);
    if (ids.has(id)) throw new TrackerError(`two anchors have the id "${id}"`);
    ids.add(id);
    if (position !== undefined) expectPoint(position, `the position of anchor "${id}"`);
    if (height !== undefined) expectFinite(height, `the height of anchor "${id}"`);
    if (rangeOffset !== undefined) expectFinite(rangeOffset, `the rangeOffset of anchor "${id}"`);
  });
}

function checkWalls(walls: readonly Wall[], name: string): void {
  expectList(walls, name);
  walls.forEach(({ from, to }, i) => {
    expectPoint(from, `${name}[${i}].from`);
    expectPoint(to, `${name}[${i}].to`);
  });
}

function checkPulse(pulse: Pulse): void {
  expectNonNegative(pulse.centerFrequency, 'pulse.centerFrequency');
  if ('samples' in pulse) {
    expectPositive(pulse.sampleInterval, 'pulse.sampleInterval');
    const { re, im } = pulse.samples;
    const energy = re.reduce((sum, value, i) => sum + value * value + im[i] * im[i], 0);
    expectPositive(energy, 'the energy of pulse.samples');
    return;
  }
  expectPositive(pulse.duration, 'pulse.duration');
  if (!(pulse.rollOff >= 0 && pulse.rollOff <= 1)) {
    throw new TrackerError(`pulse.rollOff must be from 0 to 1, not ${pulse.rollOff}`);
  }
}

function checkMap(map: FeatureMap, anchors: readonly Anchor[]): void {
  expectList(map.anchors, 'initialMap.anchors');
  expectList(map.virtualAnchors, 'initialMap.virtualAnchors');
  checkWalls(map.walls, 'initialMap.walls');
  const features = [
    ...map.anchors.map((a, i) => ({ ...a, anchor: a.id, name: `initialMap.anchors[${i}]` })),
    ...map.virtualAnchors.map((va, i) => ({ ...va, name: `initialMap.virtualAnchors[${i}]` })),
  ];
  for (const { name, position, covariance } of features) {
    expectPoint(position, `${name}.position`);
    checkCovariance(covariance, `${name}.covariance`);
  }
  map.virtualAnchors.forEach(({ walls = [] }, i) => {
    if (!walls.every((wall) => map.walls[wall])) {
      throw new TrackerError(`initialMap.virtualAnchors[${i}] names a wall that the map lacks`);
    }
  });
  for (const { id, position } of anchors) {
    const mapped = map.anchors.find((anchor) => anchor.id === id);
    const shift = mapped && position ? distance(mapped.position, position) : 0;
    if (shift > LARGEST_ANCHOR_SHIFT) {
      throw new TrackerError(
        `anchor "${id}" is ${shift.toFixed(2)} m from where the initial map has it; if it was moved, make a new map`,
      );
    }
  }
  // A run may use only some of the map's anchors, but a map with none of them is the wrong map.
  const isShared = features.some(({ anchor }) => anchors.some(({ id }) => id === anchor));
  if (features.length > 0 && !isShared) {
    const ids = [...new Set(features.map(({ anchor }) => anchor))].join(', ');
    throw new TrackerError(`the initial map is for other anchors: ${ids}`);
  }
}

function checkCovariance(covariance: Covariance, name: string): void {
  expectList(covariance, name);
  const [xx, xy, yy] = covariance;
  expectNonNegative(xx, `${name}[0]`);
  expectFinite(xy, `${name}[1]`);
  expectNonNegative(yy, `${name}[2]`);
  // The margin lets a thin ellipse through that was rounded on its way into a file.
  if (xy * xy > 1.01 * xx * yy) throw new TrackerError(`${name} is not positive semi-definite`);
}
