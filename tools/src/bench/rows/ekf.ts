import { GaussianState, predictConstantVelocity, updateWithRanges } from '@mint-uwb/estimation';
import { distance, type Point } from '@mint-uwb/geometry';
import library, { type State } from 'kalman-filter';
import { formatTime, timesAsLong, type Row } from '../row';
import { secondsPerCall } from '../timing';

const INTERVAL = 0.1;
const ACCELERATION_VARIANCE = 4;
const RANGE_VARIANCE = 0.01;
const START = [2, 0, 0, 1];

const SOURCES = Array.from({ length: 11 }, (_, i): Point => [9 * Math.cos(i), 7 * Math.sin(i)]);

/** The ranges of 100 steps along a circle, each a little off. */
const STEPS = Array.from({ length: 100 }, (_, n) => {
  const agent: Point = [2 * Math.cos(n / 20), 2 * Math.sin(n / 20)];
  return SOURCES.map((source, i) => distance(agent, source) + 0.1 * Math.sin(7 * n + 3 * i));
});

function ownFilter(): Point {
  const state = new GaussianState(START, [1, 1, 1, 1]);
  for (const ranges of STEPS) {
    predictConstantVelocity(state, INTERVAL, ACCELERATION_VARIANCE);
    updateWithRanges(
      state,
      ranges.map((range, i) => ({ source: SOURCES[i], range, variance: RANGE_VARIANCE })),
    );
  }
  return [state.mean[0], state.mean[1]];
}

function planPeer(): () => Point {
  const square = (size: number, entry: (i: number, j: number) => number): number[][] =>
    Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
  const push = [INTERVAL ** 2 / 2, INTERVAL ** 2 / 2, INTERVAL, INTERVAL];
  const positionOf = ({ mean }: State): Point => [mean[0][0], mean[1][0]];
  const filter = new library.KalmanFilter({
    dynamic: {
      dimension: 4,
      init: { mean: START.map((x) => [x]), covariance: square(4, (i, j) => +(i === j)), index: -1 },
      transition: square(4, (i, j) => (i === j ? 1 : j === i + 2 ? INTERVAL : 0)),
      covariance: square(4, (i, j) =>
        i % 2 === j % 2 ? push[i] * push[j] * ACCELERATION_VARIANCE : 0,
      ),
    },
    observation: {
      dimension: SOURCES.length,
      covariance: square(SOURCES.length, (i, j) => (i === j ? RANGE_VARIANCE : 0)),
      fn: ({ predicted }: { predicted: State }) =>
        SOURCES.map((source) => [distance(positionOf(predicted), source)]),
      stateProjection: ({ predicted }: { predicted: State }) => {
        const agent = positionOf(predicted);
        return SOURCES.map((source) => {
          const range = distance(agent, source);
          return [(agent[0] - source[0]) / range, (agent[1] - source[1]) / range, 0, 0];
        });
      },
    },
  });
  return () => {
    let state = filter.filter({ observation: STEPS[0] });
    for (const observation of STEPS.slice(1)) {
      state = filter.filter({ previousCorrected: state, observation });
    }
    return positionOf(state);
  };
}

export const ekfRow: Row = ({ clock }) => {
  const peerFilter = planPeer();
  const apart = distance(ownFilter(), peerFilter());
  if (!(apart < 1e-6)) throw new Error(`The two filters end ${apart} m apart.`);
  const [own, peer] = secondsPerCall(clock, [ownFilter, peerFilter]).map((s) => s / STEPS.length);
  return {
    work: 'An EKF step with 11 ranges',
    measured: formatTime(own),
    beside: `kalman-filter: ${timesAsLong(peer, own)}`,
  };
};
