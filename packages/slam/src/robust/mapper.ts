import { distance } from '@mint-uwb/geometry';
import type { MapMode, TrackerSetup } from '../tracker';
import { AnchorFinder } from './discovery/anchor-finder';
import { Discovery } from './discovery/discovery';
import { JointEstimate } from './fit/joint-estimate';
import type { Keyframe } from './fit/keyframe';
import { positionOf, varianceOf } from './hypotheses/hypothesis';
import type { Hypothesis } from './hypotheses/hypothesis';
import { startState } from './locator';
import type { Building } from './map/building';
import { learnPlanQuality, loosenOffsets } from './map/learnt-priors';
import { AGENT, HEADING, LONGEST_STEP } from './motion/motion-model';
import type { Motion, MotionModel } from './motion/motion-model';
import { strideBetween } from './motion/odometer';
import type { OdometryPose } from './motion/odometer';
import { HeadingFinder } from './motion/heading-finder';
import type { Observation } from './sensing/association';
import type { Link } from './sensing/link';

/** A frame is a keyframe once this much of an independent look has built up, or after so many seconds. */
const KEY_NOVELTY = 0.7;
const LONGEST_GAP = 0.5;
/** Keyframes between fits: few while the map is young, since its linearisation is poor then. */
const SHORTEST_INTERVAL = 8;
const LONGEST_INTERVAL = 150;
/** Gauss-Newton steps of a routine fit, and of one that takes in a new feature. */
const ROUTINE_STEPS = 2;
const THOROUGH_STEPS = 6;
/** After this many keyframes without a new feature, the linearisation is good, and one step is enough. */
const SETTLED = 80;
/** In standard deviations: a leader further than this from the filter's forecast was found anew. */
const RESTART_SIGMAS = 6;

/** A frame in which the leader can be trusted. */
export interface TrustedFrame {
  readonly time: number;
  readonly links: readonly Link[];
  readonly observations: Observation[];
  readonly leader: Hypothesis;
  readonly pose?: OdometryPose;
}

/** Picks keyframes, and with them corrects and completes the map. */
export class Mapper {
  readonly joint: JointEstimate;
  private readonly discovery?: Discovery;
  private readonly anchorFinder: AnchorFinder;
  private readonly headingFinder = new HeadingFinder();
  /** What has built up since the last keyframe. */
  private pending = { elapsed: 0, acceleration: 0, jumpVariance: 0, novelty: 0, frames: 0 };
  private pose?: OdometryPose;
  private hasHeading: boolean;
  private readonly hasStart: boolean;
  private sinceChange = 0;
  private untilFit = SHORTEST_INTERVAL;

  constructor(
    setup: TrackerSetup,
    mode: MapMode,
    private readonly building: Building,
    model: MotionModel,
  ) {
    this.joint = new JointEstimate(model, ...startState(setup));
    this.hasStart = setup.start !== undefined;
    this.hasHeading = this.hasStart && setup.startHeading !== undefined;
    this.anchorFinder = new AnchorFinder(building, this.joint);
    if (mode === 'discover') this.discovery = new Discovery(building, this.joint);
  }

  /** Takes note of each frame, trusted or not. */
  pass(elapsed: number, agility: number, jumpVariance: number, novelty: number): void {
    const { pending } = this;
    pending.elapsed += elapsed;
    pending.acceleration += agility * elapsed;
    pending.jumpVariance += jumpVariance;
    pending.novelty += novelty;
    pending.frames++;
  }

  get isDue(): boolean {
    return this.pending.novelty >= KEY_NOVELTY || this.pending.elapsed >= LONGEST_GAP;
  }

  /** Makes a keyframe of a frame, and moves its leader to where the joint estimate has the agent. */
  add({ time, links, observations, leader, pose }: TrustedFrame): Keyframe {
    const { joint, pending } = this;
    const state = [...leader.state.mean];
    if (joint.window.length === 0 && !(this.hasStart && pending.elapsed === 0)) {
      joint.forget(positionOf(leader));
      this.hasHeading = false;
    }
    const motion = this.motionTo(leader, pose);
    const keyframe: Keyframe = {
      time,
      state,
      motion,
      links,
      observations,
      novelty: Math.min(1, pending.novelty),
      positionVariance: varianceOf(leader),
    };
    joint.add(keyframe);
    this.improveMap(keyframe);

    if (observations.length > 0 || motion.stride) {
      // Across skipped frames the leader knows its velocity better than the keyframes do.
      const taken = pending.frames === 1 ? [0, 1, 2, 3, HEADING] : [0, 1, HEADING];
      for (const i of taken) leader.state.mean[i] = joint.filter.mean[i];
    }
    if (this.hasHeading && pose) {
      leader.hasHeading = true;
      const { covariance } = leader.state;
      for (let i = 0; i < HEADING; i++)
        covariance[i * AGENT + HEADING] = covariance[HEADING * AGENT + i] = 0;
      covariance[AGENT * AGENT - 1] = joint.filter.covariance[HEADING * (joint.filter.stride + 1)];
    }
    this.pose = pose;
    this.pending = { elapsed: 0, acceleration: 0, jumpVariance: 0, novelty: 0, frames: 0 };
    return keyframe;
  }

  private motionTo(leader: Hypothesis, pose?: OdometryPose): Motion {
    const { elapsed, acceleration, jumpVariance } = this.pending;
    const position = positionOf(leader);
    const stride = this.hasHeading ? strideBetween(this.pose, pose) : undefined;
    const motion: Motion = {
      elapsed,
      agility: elapsed > 0 ? acceleration / elapsed : 0,
      jumpVariance,
      stride,
    };
    if (this.joint.window.length === 0) return motion;
    const forecast = this.joint.forecast(motion);
    const isRestart =
      (!stride && elapsed >= LONGEST_STEP) ||
      distance(forecast.position, position) ** 2 >
        RESTART_SIGMAS ** 2 * (forecast.variance + varianceOf(leader));
    this.hasHeading = stride !== undefined && !isRestart;
    if (isRestart) {
      this.headingFinder.reset();
      return { ...motion, stride: undefined, restart: position };
    }
    if (this.hasHeading || !pose) return motion;
    const heading = this.headingFinder.observe(position, Math.sqrt(varianceOf(leader)), pose);
    this.hasHeading = heading !== undefined;
    return { ...motion, heading };
  }

  private improveMap(keyframe: Keyframe): void {
    const foundAnchor = this.anchorFinder.observe(keyframe);
    const hasChanged = foundAnchor || this.discovery?.observe(keyframe);
    this.sinceChange =
      hasChanged || keyframe.motion.heading !== undefined ? 0 : this.sinceChange + 1;
    if (!hasChanged && --this.untilFit > 0) return;
    const isSettled = this.sinceChange > SETTLED && this.joint.window.length > SETTLED;
    this.joint.refit(hasChanged ? THOROUGH_STEPS : isSettled ? 1 : ROUTINE_STEPS);
    learnPlanQuality(this.building.planned, this.joint);
    loosenOffsets(this.building.radios);
    this.untilFit = Math.min(
      LONGEST_INTERVAL,
      Math.max(SHORTEST_INTERVAL, this.joint.window.length / 4, 1.5 * this.sinceChange),
    );
  }
}
