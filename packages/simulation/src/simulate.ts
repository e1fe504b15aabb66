import type { Point } from '@mint-uwb/geometry';
import type { Frame, Pulse } from '@mint-uwb/signal';
import { erectBuilding } from './channel/building';
import { type Channel, createChannel } from './channel/channel';
import type { ChannelOptions, ChannelSetup } from './channel/settings';
import { createCrowd } from './motion/crowd';
import { measureOdometry, type OdometryOptions } from './motion/odometry';
import {
  DEFAULT_FRAME_INTERVAL,
  type Pose,
  walk,
  type WalkOptions,
  type Waypoint,
} from './motion/walk';
import { placeCabinets } from './scenes/cabinets';

/** A building, its radios and a way through it. */
export interface SimulationScene extends ChannelSetup {
  readonly waypoints: readonly Waypoint[];
}

export interface SimulationOptions extends ChannelOptions, WalkOptions {
  /** The number of people who stroll about. The default is 0. */
  readonly people?: number;
  /** The number of cabinets that stand along the walls, clear of the walk and missing from the plan. The default is 0. */
  readonly cabinets?: number;
  /** Adds odometry to the frames; `{}` gives the default errors. */
  readonly odometry?: OdometryOptions;
}

export interface Simulation {
  /** What a tracker may be told: the plan and the anchors as drawn, the pulse and the start. */
  readonly setup: ChannelSetup & {
    readonly pulse: Pulse;
    readonly start: Point;
    readonly startHeading: number;
  };
  /** The true pose at each frame. */
  readonly truth: readonly Pose[];
  /** In seconds. */
  readonly frameInterval: number;
  /** Made one at a time as they are read, and the same on every reading. */
  readonly frames: Iterable<Frame>;
  /** Holds the true building, and answers for any other position. */
  readonly channel: Channel;
}

/** A whole recording of a walk through a scene, with its truth. */
export function simulate(scene: SimulationScene, options: SimulationOptions = {}): Simulation {
  const { floorPlan, anchors, agentHeight, waypoints } = scene;
  const { seed, people = 0, odometry, frameInterval = DEFAULT_FRAME_INTERVAL } = options;
  const truth = walk(waypoints, options);
  const { cabinets = 0, furniture = [] } = options;
  const placed =
    cabinets === 0
      ? []
      : placeCabinets(
          erectBuilding(scene, options),
          truth.map(({ position }) => position),
          cabinets,
          seed,
        );
  const channel = createChannel(scene, { ...options, furniture: [...furniture, ...placed] });
  const { position: start, heading: startHeading } = truth[0];
  const crowd = createCrowd(channel.building.floorPlan, start, { seed, count: people });

  function* frames(): Generator<Frame> {
    for (const [index, pose] of truth.entries()) {
      const frame = channel.frame(pose.time, pose.position, { people: crowd.at(pose.time) });
      yield odometry && index > 0
        ? { ...frame, odometry: [measureOdometry(truth[index - 1], pose, { ...odometry, seed })] }
        : frame;
    }
  }

  return {
    setup: { floorPlan, anchors, agentHeight, pulse: channel.pulse, start, startHeading },
    truth,
    frameInterval,
    frames: { [Symbol.iterator]: frames },
    channel,
  };
}
