import { distance, type Point } from '@mint-uwb/geometry';
import { EXAMPLE_SCENES, simulate, type Simulation } from '@mint-uwb/simulation';
import { createTracker, type TrackerOptions, type TrackerSetup } from '@mint-uwb/slam';
import { formatTime, timesAsLong, type Row } from '../row';
import { quantile, type Clock } from '../timing';

/** Seconds a frame of BP-SLAM (Leitinger and others, 2019) in Octave, with 100,000 particles. */
const BP_SLAM = 0.53;

/** The first run only warms the compiler up. */
const SEEDS = [1, 2, 3, 4, 5];

/** Seconds of each walk: 600 frames. */
const DURATION = 60;

/** In metres a second: twice that of the walk, which the classic tracker needs at corners. */
const CLASSIC_TOP_SPEED = 1.6;

/** A tracker whose 90th percentile is more metres off than this has lost the agent. */
const LOST = 0.5;

interface Trial extends Pick<Simulation, 'frames' | 'truth'> {
  readonly setup: TrackerSetup;
}

interface FrameTimes {
  readonly mean: number;
  readonly slow: number;
  readonly summary: string;
}

function timeFrames(
  clock: Clock,
  trialOf: (seed: number) => Trial,
  options: TrackerOptions,
): FrameTimes {
  const steps = SEEDS.map(trialOf).map(({ setup, frames, truth }) => {
    const tracker = createTracker(setup, options);
    return [...frames].map((frame, n) => {
      const start = clock();
      const { fix } = tracker.step(frame);
      const seconds = clock() - start;
      return { seconds, error: fix ? distance(fix.position, truth[n].position) : Infinity };
    });
  });
  const runs = steps.slice(1);
  const errors = runs.map((run) =>
    quantile(
      run.map(({ error }) => error),
      0.9,
    ),
  );
  const lost = errors.filter((error) => error > LOST).length;
  if (2 * lost > runs.length) throw new Error(`The tracker lost most walks. p90 in m: ${errors}`);
  const times = runs.flat().map(({ seconds }) => seconds);
  const mean = times.reduce((sum, seconds) => sum + seconds) / times.length;
  const slow = quantile(times, 0.99);
  const losses = lost > 0 ? ` (${lost} of ${runs.length} walks lost)` : '';
  const summary = `mean ${formatTime(mean)}, p99 ${formatTime(slow)}${losses}`;
  return { mean, slow, summary };
}

/** Two sweeps of 512 bins a frame, in a building that differs a little from its plan. */
function seminarWalk(seed: number): Simulation {
  const options = { seed, duration: DURATION, planError: 0.01, anchorError: 0.01 };
  return simulate(EXAMPLE_SCENES['seminar-room'], options);
}

/** In a room with one corner cut off, two anchors and their first images make about 11 sources. */
const CORNERS: readonly Point[] = [
  [0, 0],
  [5.8, 0],
  [5.8, 6.5],
  [3.2, 9],
  [0, 9],
];

/** Unlabelled ranges, of which the tracker is told the anchors and the start, and no wall. */
function unmappedRanges(seed: number): Trial {
  const walls = CORNERS.map((from, i) => ({ from, to: CORNERS[(i + 1) % CORNERS.length] }));
  const scene = { ...EXAMPLE_SCENES['seminar-room'], floorPlan: { walls } };
  const { setup, frames, truth } = simulate(scene, {
    seed,
    duration: DURATION,
    measurement: 'multipath-ranges',
    maxOrder: 1,
    ranging: { sigma: 0.1, falseRanges: 1 },
  });
  return { setup: { anchors: setup.anchors, start: setup.start }, frames, truth };
}

export const robustRow: Row = (clock) => {
  const { mean, slow, summary } = timeFrames(clock, seminarWalk, {
    method: 'robust',
    map: 'discover',
  });
  return {
    work: 'A frame of two 512-bin responses, `robust` with discovery',
    measured: summary,
    target: 'mean 2 ms, p99 10 ms',
    met: mean <= 2e-3 && slow <= 10e-3,
    beside: `BP-SLAM from ready-made ranges (stated): ${timesAsLong(BP_SLAM, mean)}`,
  };
};

export const classicRow: Row = (clock) => {
  const { mean, summary } = timeFrames(clock, seminarWalk, {
    method: 'classic',
    maxSpeed: CLASSIC_TOP_SPEED,
  });
  return {
    work: 'The same with `classic`',
    measured: summary,
    target: '0.5 ms',
    met: mean <= 0.5e-3,
    beside: `The thesis at 10 frames a second (stated): ${timesAsLong(0.1, mean)}`,
  };
};

export const rangesRow: Row = (clock) => {
  const { mean, summary } = timeFrames(clock, unmappedRanges, {
    method: 'robust',
    map: 'discover',
  });
  return {
    work: 'A SLAM frame of unlabelled ranges, with no plan',
    measured: summary,
    target: '1 ms',
    met: mean <= 1e-3,
    beside: `BP-SLAM (stated): ${timesAsLong(BP_SLAM, mean)}`,
  };
};
