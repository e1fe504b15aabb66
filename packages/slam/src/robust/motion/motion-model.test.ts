import { expect, it } from 'vitest';
import { AGENT, ERRORS, MotionModel } from './motion-model';
import { Odometer, strideBetween } from './odometer';

it('has the numerical Jacobians of a step by odometry', () => {
  const model = new MotionModel();
  const stride = {
    forward: 0.4,
    sideways: 0.01,
    turn: 0.05,
    distance: 0.4,
    moving: 0.1,
    speed: 4,
    lag: 0,
  };
  const motion = { elapsed: 0.1, agility: 1, jumpVariance: 0, stride };
  const state = [1, 2, 0, 0, 0.7];
  const next = () => (model.linearise(motion, state), [...model.next]);
  const base = next();
  const [transition, errorSlopes] = [[...model.transition], [...model.errorSlopes]];
  // The velocity is read off the odometry, and is left out of the Jacobians.
  for (const row of [0, 1, 4]) {
    for (let j = 0; j < AGENT; j++) {
      state[j] += 1e-6;
      expect((next()[row] - base[row]) / 1e-6).toBeCloseTo(transition[row * AGENT + j], 4);
      state[j] -= 1e-6;
    }
    for (let j = 0; j < ERRORS; j++) {
      model.errors[j].value = 1e-6;
      expect((next()[row] - base[row]) / 1e-6).toBeCloseTo(errorSlopes[row * ERRORS + j], 4);
      model.errors[j].value = 0;
    }
  }
});

it('carries odometry on to the time of a frame, and ignores the drift of a standing gyro', () => {
  const odometer = new Odometer(true);
  const start = odometer.advance(0);
  const standing = odometer.advance(1, [{ time: 1, distance: 0.005, turn: 0.007 }]);
  expect(strideBetween(start, standing)).toMatchObject({ forward: 0, turn: 0, moving: 0 });
  const moving = odometer.advance(1.25, [{ time: 1.2, distance: 0.4, turn: 0 }]);
  expect(strideBetween(standing, moving)!.forward).toBeCloseTo(0.5, 9);
  expect(odometer.advance(5)).toBeUndefined();
});
