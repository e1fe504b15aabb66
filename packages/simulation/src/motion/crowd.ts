import type { FloorPlan, Point } from '@mint-uwb/geometry';
import { createRandom } from '../random';
import { checkNotNegative } from '../simulation-error';
import { randomRoute } from './random-route';
import { createCourse } from './walk';

export interface CrowdOptions {
  readonly seed?: number;
  /** The number of people. The first ones walk the same way whatever it is. */
  readonly count: number;
}

export interface Crowd {
  /** Where everybody is at a time in seconds. */
  at(time: number): Point[];
}

/** In metres a second. */
const STROLLING_SPEEDS = [0.4, 1.2] as const;
/** Each person goes to and fro on a route this long, in metres. */
const ROUTE_LENGTH = 60;
/** The first waypoints are left out, so that people start spread over the room. */
const HEAD_START = 4;

/** People who stroll about the part of a plan that can be reached from a point. */
export function createCrowd(
  plan: FloorPlan,
  around: Point,
  { seed = 1, count }: CrowdOptions,
): Crowd {
  checkNotNegative({ 'The number of people': count });
  const courses = Array.from({ length: count }, (_, person) => {
    const random = createRandom(seed, 'person', person);
    const route = randomRoute(plan, around, { seed: random.uniform(), length: ROUTE_LENGTH });
    return createCourse(route.slice(Math.min(HEAD_START, route.length - 1)), {
      speed: random.uniform(...STROLLING_SPEEDS),
      turnTime: 0,
      duration: Infinity,
    });
  });
  return { at: (time) => courses.map((course) => course.at(time)) };
}
