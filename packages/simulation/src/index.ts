export { simulate } from './simulate';
export type { Simulation, SimulationOptions, SimulationScene } from './simulate';
export { EXAMPLE_SCENES } from './scenes/examples';
export type { ExampleName, ExampleScene } from './scenes/examples';
export { SimulationError } from './simulation-error';

export { createChannel } from './channel/channel';
export type { Channel } from './channel/channel';
export type { Building } from './channel/building';
export type { ChannelPath } from './channel/paths';
export type {
  ChannelOptions,
  ChannelSetup,
  Conditions,
  MeasurementKind,
  RangingOptions,
} from './channel/settings';
export type { FrequencyGrid } from './channel/synthesis';

export { walk } from './motion/walk';
export type { Pose, Stop, WalkOptions, Waypoint } from './motion/walk';
export { randomRoute } from './motion/random-route';
export type { RouteOptions } from './motion/random-route';
export { createCrowd } from './motion/crowd';
export type { Crowd, CrowdOptions } from './motion/crowd';
export type { OdometryOptions } from './motion/odometry';
