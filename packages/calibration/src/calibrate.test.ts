import { describe, expect, it } from 'vitest';
import { calibrate, checkCalibration } from './index';
import { BASEBAND, PASSBAND, testSounder } from './testing/sounder';

describe('calibrate', () => {
  it.each([PASSBAND, BASEBAND])('refuses a through of noise alone at order $order', (band) => {
    const sounder = testSounder(band, { noise: 0.01 });
    for (let attempt = 0; attempt < 20; attempt++) {
      const through = [[sounder.receive([])]];
      expect(() => calibrate({ ...sounder.measurements, through })).toThrow(
        /receiver 1 holds no signal/,
      );
    }
  });

  it.each([
    ['zeros', () => 0],
    ['a constant', () => 0.3],
  ])('refuses a through of %s', (_, sample) => {
    const through = [[new Float64Array(511).map((_, n) => sample(n))]];
    expect(() => calibrate({ ...BASEBAND, through })).toThrow(/no signal/);
  });

  it('averages the repeats of each channel', () => {
    const [[period]] = testSounder(BASEBAND).measurements.through;
    const times = (factor) => period.map((value) => factor * value);
    const through = [
      [times(1), times(4)],
      [times(3), times(4)],
    ];
    const { channels } = calibrate({ ...BASEBAND, through, extraDelay: [1e-9, 2e-9] });
    expect(channels[0].through.re[7]).toBeCloseTo(2 * period[7], 12);
    expect(channels[1].through.re[7]).toBeCloseTo(4 * period[7], 12);
    expect(channels.map((channel) => channel.extraDelay)).toEqual([1e-9, 2e-9]);
  });

  it('names the place of measurements that do not fit', () => {
    const { measurements } = testSounder(BASEBAND);
    const [[period]] = measurements.through;
    const attempt = (change) => () => calibrate({ ...measurements, ...change });
    expect(attempt({ order: 12 })).toThrow(/511 samples, but order 12 needs 4095/);
    expect(attempt({ through: [] })).toThrow(/through measurement is empty/);
    expect(attempt({ through: [[period], []] })).toThrow(/Repeat 2 of the through has 0 channels/);
    expect(attempt({ through: [[period, period]] })).toThrow(/crosstalk has 1/);
    expect(attempt({ crosstalk: [[period.with(5, NaN)]] })).toThrow(/NaN at sample 5/);
    expect(attempt({ extraDelay: [0, 0] })).toThrow(/extra delay/);
  });
});

describe('checkCalibration', () => {
  const { measurements } = testSounder(BASEBAND);
  const calibration = calibrate(measurements);
  const kinds = (measured) => checkCalibration(calibrate(measured), BASEBAND).map((w) => w.kind);

  it('refuses another order, clock, carrier or number of receivers', () => {
    const attempt = (change) => () => checkCalibration(calibration, { ...BASEBAND, ...change });
    expect(attempt({ order: 12 })).toThrow(/for order 9, but the sounder has order 12/);
    expect(attempt({ clock: 6.95e9 })).toThrow(/clock of 7 GHz, but the sounder has 6.95 GHz/);
    expect(attempt({ carrier: 7e9 })).toThrow(/carrier of 0 GHz/);
    expect(attempt({ channels: 2 })).toThrow(/1 of the receivers/);
  });

  it('warns of restarts alone when all is well', () => {
    expect(kinds(measurements)).toEqual(['restart']);
  });

  it('warns of a noisy through', () => {
    expect(kinds(testSounder(BASEBAND, { noise: 0.07 }).measurements)).toContain('noisy-through');
  });

  it('warns when through and crosstalk are swapped', () => {
    const { through, crosstalk } = measurements;
    expect(kinds({ ...BASEBAND, through: crosstalk, crosstalk: through })).toContain(
      'weak-through',
    );
  });
});
