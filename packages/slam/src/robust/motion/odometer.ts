import type { OdometryStep } from '@mint-uwb/signal';

/** In seconds. Odometry that is older than this says nothing about the present. */
const STALE = 1.2;
/** In metres and radians a second. Under both, the agent stands, and what it reports is its sensors' drift. */
const STANDING_SPEED = 0.02;
const STANDING_TURN_RATE = 0.02;

/** Where odometry alone puts the agent, in a frame of its own. */
export interface OdometryPose {
  readonly x: number;
  readonly y: number;
  readonly heading: number;
  /** The sum of all distances, in metres. */
  readonly travelled: number;
  /** The time for which the agent did not stand, in seconds. */
  readonly moving: number;
  /** Forwards, in metres a second. */
  readonly speed: number;
  /** How long after the last step this pose is, in seconds. */
  readonly lag: number;
  /** Poses can be compared only within one unbroken stretch of odometry. */
  readonly stretch: number;
}

/** The motion between two poses, seen from the first. */
export interface Stride {
  readonly forward: number;
  readonly sideways: number;
  readonly turn: number;
  readonly distance: number;
  readonly moving: number;
  readonly speed: number;
  readonly lag: number;
}

export function strideBetween(from?: OdometryPose, to?: OdometryPose): Stride | undefined {
  if (!from || from.stretch !== to?.stretch) return undefined;
  const cos = Math.cos(from.heading);
  const sin = Math.sin(from.heading);
  return {
    forward: cos * (to.x - from.x) + sin * (to.y - from.y),
    sideways: cos * (to.y - from.y) - sin * (to.x - from.x),
    turn: to.heading - from.heading,
    distance: Math.abs(to.travelled - from.travelled),
    moving: to.moving - from.moving,
    speed: to.speed,
    lag: to.lag,
  };
}

function moved(pose: OdometryPose, distance: number, turn: number, elapsed: number): OdometryPose {
  if (
    Math.abs(distance) < STANDING_SPEED * elapsed &&
    Math.abs(turn) < STANDING_TURN_RATE * elapsed
  )
    return pose;
  const direction = pose.heading + turn / 2;
  return {
    ...pose,
    x: pose.x + distance * Math.cos(direction),
    y: pose.y + distance * Math.sin(direction),
    heading: pose.heading + turn,
    moving: pose.moving + elapsed,
    travelled: pose.travelled + Math.abs(distance),
  };
}

/** Adds up odometry, and carries it on from its last step to the time of a frame. */
export class Odometer {
  private pose: OdometryPose = {
    x: 0,
    y: 0,
    heading: 0,
    travelled: 0,
    moving: 0,
    speed: 0,
    lag: 0,
    stretch: 0,
  };
  private turnRate = 0;
  private time?: number;

  /** `isExpected`: odometry will come, so a first frame that is ahead of it already has a pose. */
  constructor(private isExpected: boolean) {}

  advance(time: number, steps: readonly OdometryStep[] = []): OdometryPose | undefined {
    this.time ??= time;
    for (const step of steps) {
      const elapsed: number = step.time - this.time;
      this.pose = moved(this.pose, step.distance, step.turn, elapsed);
      if (elapsed > STALE) this.pose = { ...this.pose, stretch: this.pose.stretch + 1 };
      if (elapsed > 1e-3) {
        this.pose = { ...this.pose, speed: step.distance / elapsed };
        this.turnRate = step.turn / elapsed;
      }
      this.time = step.time;
      this.isExpected = true;
    }
    const lag = Math.max(0, time - this.time);
    if (!this.isExpected || lag > STALE) return undefined;
    return { ...moved(this.pose, this.pose.speed * lag, this.turnRate * lag, lag), lag };
  }
}
