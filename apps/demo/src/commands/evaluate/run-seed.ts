import { setImmediate } from 'node:timers/promises';
import type { Simulation } from '@mint-uwb/simulation';
import type { Estimate, TrackerSetup } from '@mint-uwb/slam';
import { InputError } from '../../cli/errors';
import type { Room } from '../../cli/room-argument';
import { createSceneTracker } from '../../pipeline/scene-tracker';
import { emptyTally, tallyError, tallyHeightError, type ErrorTally } from '../../pipeline/score';
import { type SimulateFlags, simulateRoom } from '../simulate/scenario';
import type { Method } from './methods';

/** In seconds. A tracker that is not told the start has this long to find it before errors count. */
const SEARCH_TIME = 2;

/** All that a run needs but its seed. It is plain data, so that it can go to a worker. */
export interface Experiment {
  readonly room: Room;
  readonly scenario: Omit<SimulateFlags, 'seed'>;
  readonly methods: readonly Method[];
}

export interface MethodRun extends ErrorTally {
  /** The tracker's time for one frame, in seconds. */
  readonly meanStep: number;
  /** Where the height is hidden, and the method estimates it. */
  readonly height?: ErrorTally;
}

export interface SeedRun {
  readonly seed: number;
  /** In the order of the experiment's methods. */
  readonly results: readonly MethodRun[];
}

/** Simulates one walk, and gives each of its frames to every method. */
export async function runSeed(
  { room, scenario, methods }: Experiment,
  seed: number,
): Promise<SeedRun> {
  const simulation = simulateRoom(room, { ...scenario, seed });
  const scene = { file: room.title, setup: whatTheTrackerIsTold(simulation, scenario) };
  const runs = methods.map(({ options }) => ({
    tracker: createSceneTracker(scene, options),
    estimates: [] as Estimate[],
    milliseconds: 0,
  }));

  for (const frame of simulation.frames) {
    for (const run of runs) {
      const before = performance.now();
      run.estimates.push(run.tracker.step(frame));
      run.milliseconds += performance.now() - before;
    }
    // Lets Ctrl-C through.
    await setImmediate();
  }

  const results = runs.map(({ tracker, estimates, milliseconds }, index) => {
    const [tally, heights] = [emptyTally(), emptyTally()];
    (methods[index].options.smoothing ? tracker.smooth() : estimates).forEach((estimate, frame) => {
      if (!scenario.start && estimate.time < SEARCH_TIME) return;
      const { position, height } = simulation.truth[frame];
      tallyError(tally, estimate, position);
      if (height !== undefined) tallyHeightError(heights, estimate, height);
    });
    const meanStep = milliseconds / 1000 / estimates.length;
    return { ...tally, meanStep, ...(heights.errors.length > 0 && { height: heights }) };
  });
  return { seed, results };
}

function whatTheTrackerIsTold(
  { setup }: Simulation,
  { hideWalls = [], start, odometry }: Experiment['scenario'],
): TrackerSetup {
  const walls = setup.floorPlan?.walls ?? [];
  if (hideWalls !== 'all' && hideWalls.some((index) => index >= walls.length)) {
    throw new InputError(`--hide-walls: the plan has only ${walls.length} walls, counted from 0`);
  }
  return {
    ...setup,
    floorPlan:
      hideWalls === 'all'
        ? undefined
        : { walls: walls.filter((_, index) => !hideWalls.includes(index)) },
    start: start ? setup.start : undefined,
    startHeading: start && odometry ? setup.startHeading : undefined,
  };
}
