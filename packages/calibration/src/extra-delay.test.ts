import { SPEED_OF_LIGHT } from '@mint-uwb/signal';
import { expect, it } from 'vitest';
import { calibrate, extraDelayFromDistance, extraDelayFromLengths } from './index';
import { BASEBAND, PASSBAND, testSounder } from './testing/sounder';

it('turns lengths into a delay without rounding to chips', () => {
  const lengths = { transmitAntenna: 0.06, receiveAntenna: 0.07, connector: 0.025 };
  expect(extraDelayFromLengths(lengths) * SPEED_OF_LIGHT).toBeCloseTo(0.15, 12);
  expect(extraDelayFromLengths({ ...lengths, velocityFactor: 1 }) * 1e9).toBeCloseTo(0.35024, 5);
  expect(() => extraDelayFromLengths({ ...lengths, connector: -1 })).toThrow(/0 or more/);
  expect(() => extraDelayFromLengths({ ...lengths, velocityFactor: 70 })).toThrow(/at most 1/);
});

it.each([
  ['in passband', PASSBAND, 0.837e-9, 0.3],
  ['in baseband', BASEBAND, 0.837e-9, 0.3],
  ['when it is negative', PASSBAND, -0.21e-9, 0.3],
  ['when an echo is stronger than the direct path', PASSBAND, 0.5e-9, 1.5],
])('finds the extra delay from a known distance to 1 mm %s', (_, band, extraDelay, echo) => {
  const sounder = testSounder(band, { noise: 1e-3 });
  const calibration = calibrate({ ...sounder.measurements, extraDelay: 3e-9 });
  const delay = 2 / SPEED_OF_LIGHT + extraDelay;
  const paths = [
    { delay, amplitude: 0.05 },
    { delay: delay + 4e-9, amplitude: 0.05 * echo },
  ];
  const periods = [sounder.receive(paths), sounder.receive(paths)];
  const found = extraDelayFromDistance(calibration, { channel: 0, periods, distance: 2 });
  expect(Math.abs(found - extraDelay) * SPEED_OF_LIGHT).toBeLessThan(1e-3);
});

it('refuses a known distance at which nothing was received', () => {
  const sounder = testSounder(PASSBAND, { noise: 1e-3 });
  const known = { channel: 0, periods: [sounder.receive([])], distance: 2 };
  expect(() => extraDelayFromDistance(calibrate(sounder.measurements), known)).toThrow(
    /no clear path/,
  );
});
