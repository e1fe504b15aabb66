import type { Point } from '@mint-uwb/geometry';
import type { Frame, Pulse } from '@mint-uwb/signal';
import { erectBuilding } from './channel/building';
import { type Channel, createChannel } from './channel/channel';
import type { ChannelOptions, ChannelSetup } from './channel/settings';
import { createCrowd } from './motion/crowd';
import { createHeightCourse } from './motion/height';
import { measureOdometry, type OdometryOptions } from './motion/odometry';
import {
  DEFAULT_FRAME_INTERVAL,
  type Pose,
  walk,
  type WalkOptions,
  type Waypoint,
} from './motion/walk';
import { placeCabinets } from './scenes/cabinets';
import { SimulationError } from './simulation-error';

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
  /** The antenna rises and falls between these heights, in metres. `setup.agentHeight` is then their middle. */
  readonly heightRange?: readonly [low: number, high: number];
  /** The time of one rise and fall, in seconds. The default is 20. */
  readonly heightPeriod?: number;
  /** Leaves `agentHeight` out of `setup`, for a tracker to estimate. */
  readonly hideHeight?: boolean;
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
  const { floorPlan, anchors, waypoints } = scene;
  const { seed, people = 0, odometry, frameInterval = DEFAULT_FRAME_INTERVAL } = options;
  const heightAt = chooseHeights(scene, options);
  const poses = walk(waypoints, options);
  const truth = heightAt ? poses.map((pose) => ({ ...pose, height: heightAt(pose.time) })) : poses;
  const agentHeight = heightAt?.(0) ?? scene.agentHeight;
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
  const channel = createChannel(
    { ...scene, agentHeight },
    { ...options, furniture: [...furniture, ...placed] },
  );
  const { position: start, heading: startHeading } = truth[0];
  const crowd = createCrowd(channel.building.floorPlan, start, { seed, count: people });

  function* frames(): Generator<Frame> {
    for (const [index, pose] of truth.entries()) {
      const frame = channel.frame(pose.time, pose.position, {
        people: crowd.at(pose.time),
        height: pose.height,
      });
      yield odometry && index > 0
        ? { ...frame, odometry: [measureOdometry(truth[index - 1], pose, { ...odometry, seed })] }
        : frame;
    }
  }

  return {
    setup: {
      floorPlan,
      anchors,
      agentHeight: options.hideHeight ? undefined : agentHeight,
      pulse: channel.pulse,
      start,
      startHeading,
    },
    truth,
    frameInterval,
    frames: { [Symbol.iterator]: frames },
    channel,
  };
}

/** Nothing, where the agent stays at the height that the tracker is told. */
function chooseHeights(
  { anchors, agentHeight }: SimulationScene,
  { heightRange, heightPeriod, hideHeight, ceilingHeight = Infinity }: SimulationOptions,
): ((time: number) => number) | undefined {
  if (!heightRange && !hideHeight) return undefined;
  const level = anchors.find(({ height }) => height === undefined);
  if (level) {
    throw new SimulationError(
      `Anchor "${level.id}" needs a height, since that of the agent changes or is hidden.`,
    );
  }
  if (heightRange && heightRange[1] > ceilingHeight) {
    throw new SimulationError(
      `The ceiling, at ${ceilingHeight} m, is below the agent's greatest height of ${heightRange[1]} m.`,
    );
  }
  if (heightRange) return createHeightCourse(heightRange, heightPeriod);
  if (agentHeight !== undefined) return () => agentHeight;
  throw new SimulationError('hideHeight needs a true height: an agentHeight or a heightRange.');
}
