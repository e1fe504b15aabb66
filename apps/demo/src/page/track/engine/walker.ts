import {
  createWallIndex,
  distance,
  distanceToWall,
  type FloorPlan,
  type Point,
  type WallIndex,
} from '@mint-uwb/geometry';
import { randomRoute } from '@mint-uwb/simulation';
import type { Steering } from './protocol';

/** In metres a second. */
export const WALKING_SPEED = 0.8;
/** In metres a second squared: from standing to walking in half a second. */
const ACCELERATION = 1.6;
/** In metres: the agent comes no closer to a wall. */
const CLEARANCE = 0.15;
/** In metres: this near a waypoint the agent turns to the next, which rounds the corner. */
const TURNING_DISTANCE = 0.25;
/** In seconds: the agent slows so as to reach a target in this time, and does not overshoot. */
const ARRIVAL_TIME = 0.4;
/** In seconds: a route on which the agent has stood for so long is given up. */
const PATIENCE = 1;

/** An agent that can be steered, has inertia and cannot pass walls. */
export class Walker {
  private velocity: Point = [0, 0];
  private route: Point[] = [];
  private routesMade = 0;
  private stoodFor = 0;
  private readonly walls: WallIndex;

  constructor(
    private readonly plan: FloorPlan,
    public position: Point,
    private readonly loop: readonly Point[] = [],
  ) {
    this.walls = createWallIndex(plan.walls);
  }

  /** Moves on by `interval` seconds. */
  step(steering: Steering, interval: number): void {
    const wanted = this.wantedVelocity(steering);
    const share = Math.min(1, (ACCELERATION * interval) / (distance(wanted, this.velocity) || 1));
    const [vx, vy] = this.velocity.map((now, axis) => now + share * (wanted[axis] - now));
    const after = ([x, y]: Point): Point => [
      this.position[0] + x * interval,
      this.position[1] + y * interval,
    ];
    // Keeping one component of a blocked velocity slides the agent along the wall.
    const options: Point[] = [
      [vx, vy],
      [vx, 0],
      [0, vy],
    ];
    this.velocity = options.find((option) => this.canReach(after(option))) ?? [0, 0];
    this.position = after(this.velocity);
    const isStanding = Math.hypot(...this.velocity) < WALKING_SPEED / 10;
    this.stoodFor = isStanding && steering.kind === 'route' ? this.stoodFor + interval : 0;
  }

  private wantedVelocity(steering: Steering): Point {
    if (steering.kind === 'route') return this.towards(this.nextWaypoint());
    this.route = [];
    if (steering.kind === 'direction') return withLength(steering.direction, WALKING_SPEED);
    return this.towards(steering.target, distance(steering.target, this.position) / ARRIVAL_TIME);
  }

  private towards([x, y]: Point, speed = WALKING_SPEED): Point {
    return withLength([x - this.position[0], y - this.position[1]], Math.min(speed, WALKING_SPEED));
  }

  private nextWaypoint(): Point {
    const isStuck = this.stoodFor > PATIENCE;
    if (isStuck || this.route.length === 0) {
      this.stoodFor = 0;
      const loop = isStuck ? [] : this.restOfLoop();
      this.route =
        loop.length > 0 ? loop : randomRoute(this.plan, this.position, { seed: ++this.routesMade });
    }
    if (distance(this.route[0], this.position) < TURNING_DISTANCE) this.route.shift();
    return this.route[0] ?? this.position;
  }

  /** The loop from its nearest waypoint in sight. */
  private restOfLoop(): Point[] {
    const [entry] = this.loop
      .filter((waypoint) => !this.walls.blocks(this.position, waypoint))
      .sort((a, b) => distance(a, this.position) - distance(b, this.position));
    return entry ? this.loop.slice(this.loop.indexOf(entry)) : [];
  }

  private canReach(to: Point): boolean {
    return (
      !this.walls.blocks(this.position, to) &&
      this.plan.walls.every((wall) => {
        const gap = distanceToWall(to, wall);
        return gap >= CLEARANCE || gap >= distanceToWall(this.position, wall);
      })
    );
  }
}

function withLength([x, y]: Point, length: number): Point {
  const factor = length / (Math.hypot(x, y) || 1);
  return [x * factor, y * factor];
}
