import { GaussianState, predictConstantVelocity } from '@mint-uwb/estimation';
import { describe, expect, it } from 'vitest';
import { fixOf, kinematicsOf } from './kinematics';
import { smoothTrack } from './rts-smoother';
import type { FilterStep } from './rts-smoother';

const TIMES = [0, 0.1, 0.1, 0.5, 0.6, 1.4];

/** Filters a few linear measurements. The state also carries a frozen copy of the agent at one step. */
function filter(copyAt: number) {
  const state = new GaussianState([0, 0, 1, 0], [1, 2, 0.5, 0.5]);
  const steps = TIMES.map((time, n): FilterStep => {
    predictConstantVelocity(state, time - (TIMES[n - 1] ?? 0), 3);
    const predicted = kinematicsOf(state);
    state.update([0, 1], [Math.cos(n), Math.sin(n)], 0.3 * Math.sin(5 * n + 1), 0.02);
    const filtered = kinematicsOf(state);
    if (n === copyAt) state.append(filtered.mean, filtered.covariance, filtered.covariance);
    return {
      estimate: { time, status: 'tracking', fix: fixOf(filtered), warnings: [] },
      predicted,
      filtered,
    };
  });
  state.remove(0, 4);
  return { steps, copy: fixOf(kinematicsOf(state)) };
}

describe('smoothTrack', () => {
  it.each([0, 1, 3, 5])('equals a fixed-point smoother at step %d', (n) => {
    const { steps, copy } = filter(n);
    const expected = Object.values(copy)
      .flat()
      .map((value) => expect.closeTo(value, 8));
    expect(Object.values(smoothTrack(steps)[n].fix!).flat()).toEqual(expected);
  });

  it('lets nothing flow back past a fresh start', () => {
    const { steps } = filter(0);
    steps[3] = { ...steps[3], predicted: undefined };
    expect(smoothTrack(steps).slice(0, 3)).toEqual(smoothTrack(steps.slice(0, 3)));
  });
});
