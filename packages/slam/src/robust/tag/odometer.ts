import type { OdometryStep } from '@mint-uwb/signal';
import { ODOMETRY } from '../tuning';

/** Where odometry alone puts the agent, in a frame of its own. */
export interface OdometryPose {
  readonly x: number;
  readonly y: number;
  readonly heading: number;
  /** The sum of all distances, in metres. */
  readonly travelled: number;
  /** The time in seconds for which the agent hardly moved, and the turn that was reported meanwhile. */
  readonly idleTime: number;
  readonly idleTurn: number;
  /** Forwards, in metres a second. */
  readonly speed: number;
  /** How long after the last step this pose is, in seconds. */
  readonly lag: number;
  /** Poses can be compared only within one unbroken stretch of odometry. */
  readonly stretch: number;
}

/** The odometer at a frame. It has no pose while its steps are overdue. */
export interface OdometryReading {
  readonly hasBegun: boolean;
  readonly pose?: OdometryPose;
}

/** Two poses of one stretch. */
export type OdometryIncrement = readonly [from: OdometryPose, to: OdometryPose];

/** Every distance counts. A slow turn of an agent that hardly moves is likely its gyroscope's drift, and is kept apart. */
function moved(
  pose: OdometryPose,
  distance: number,
  reported: number,
  elapsed: number,
): OdometryPose {
  const isIdle =
    Math.abs(distance) < ODOMETRY.idleSpeed * elapsed &&
    Math.abs(reported) < ODOMETRY.idleTurnRate * elapsed;
  const turn = isIdle ? 0 : reported;
  const direction = pose.heading + turn / 2;
  return {
    ...pose,
    x: pose.x + distance * Math.cos(direction),
    y: pose.y + distance * Math.sin(direction),
    heading: pose.heading + turn,
    travelled: pose.travelled + Math.abs(distance),
    idleTime: pose.idleTime + (isIdle ? elapsed : 0),
    idleTurn: pose.idleTurn + reported - turn,
  };
}

/** Adds up odometry, and carries it on from its last step to the time of a frame. */
export class Odometer {
  private hasBegun = false;
  private pose: OdometryPose = {
    x: 0,
    y: 0,
    heading: 0,
    travelled: 0,
    idleTime: 0,
    idleTurn: 0,
    speed: 0,
    lag: 0,
    stretch: 0,
  };
  private turnRate = 0;
  private time?: number;

  /** The first frame has the pose at which odometry begins. Later ones have none until it does. */
  advance(time: number, steps: readonly OdometryStep[] = []): OdometryReading {
    this.time ??= time;
    for (const step of steps) {
      const elapsed: number = step.time - this.time;
      this.pose = moved(this.pose, step.distance, step.turn, elapsed);
      if (elapsed > ODOMETRY.stale) this.pose = { ...this.pose, stretch: this.pose.stretch + 1 };
      if (elapsed > ODOMETRY.shortestStep) {
        this.pose = { ...this.pose, speed: step.distance / elapsed };
        this.turnRate = step.turn / elapsed;
      }
      this.time = step.time;
      this.hasBegun = true;
    }
    const lag = Math.max(0, time - this.time);
    const { hasBegun, pose } = this;
    if (lag > (hasBegun ? ODOMETRY.stale : 0)) return { hasBegun };
    return { hasBegun, pose: { ...moved(pose, pose.speed * lag, this.turnRate * lag, lag), lag } };
  }
}

/** What odometry says of the time between two frames. `awaited`: it has not begun, so a given heading keeps. */
export type OdometryReport = OdometryIncrement | 'awaited' | 'none';

export function odometryBetween(from: OdometryReading, to: OdometryReading): OdometryReport {
  if (!to.hasBegun) return 'awaited';
  if (from.pose && from.pose.stretch === to.pose?.stretch) return [from.pose, to.pose];
  return !from.hasBegun && to.pose?.stretch === 0 ? 'awaited' : 'none';
}
