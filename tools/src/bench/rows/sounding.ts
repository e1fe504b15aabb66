import { calibrate, createCalibrator } from '@mint-uwb/calibration';
import { createPulseShaper, mSequence } from '@mint-uwb/signal';
import type { ComplexBuffer, ImpulseResponse } from '@mint-uwb/signal';
import { formatTime, timesAsLong, type Row } from '../row';
import { secondsPerCall } from '../timing';

const BAND = { order: 12, clock: 6.95e9, carrier: 6.95e9 };
const PULSE = { centerFrequency: 7e9, duration: 0.5e-9, rollOff: 0.5 };

/** In chips. */
const CODE_DELAY = 1234;
const PATH_DELAYS = [100, 170];

/** Plans the work of one frame, and does it once. */
function planFrame(): () => ImpulseResponse[] {
  const code = mSequence(BAND.order);
  const receive = (gain: number, delay: number): ComplexBuffer => {
    const path = code.map(
      (_, n) => gain * code[(n + code.length - CODE_DELAY - delay) % code.length],
    );
    return { re: path.map((x, n) => 0.8 * x + 0.1 * code[n]), im: path.map((x) => 0.6 * x) };
  };
  const calibrator = createCalibrator(
    calibrate({
      ...BAND,
      through: [PATH_DELAYS.map(() => receive(1, 0))],
      crosstalk: [PATH_DELAYS.map(() => receive(0, 0))],
    }),
  );
  const shaper = createPulseShaper(PULSE);
  const periods = PATH_DELAYS.map((delay) => receive(0.01, delay));
  const frame = (): ImpulseResponse[] =>
    periods.map((period, channel) => shaper.shape(calibrator.apply(channel, period)));

  frame().forEach(({ values, sampleInterval }, channel) => {
    const peak = Math.round(PATH_DELAYS[channel] / BAND.clock / sampleInterval);
    if (!(Math.abs(Math.hypot(values.re[peak], values.im[peak]) - 0.01) < 1e-3)) {
      throw new Error(`The path of channel ${channel} is not at its delay.`);
    }
  });
  return frame;
}

/** With WebAssembly out of sight, every transform is planned on fft.js. */
function withoutWebAssembly<Plan>(plan: () => Plan): Plan {
  const hidden = WebAssembly;
  Object.assign(globalThis, { WebAssembly: undefined });
  try {
    return plan();
  } finally {
    Object.assign(globalThis, { WebAssembly: hidden });
  }
}

export const soundingRow: Row = ({ clock }) => {
  const [own, peer] = secondsPerCall(clock, [planFrame(), withoutWebAssembly(planFrame)]);
  return {
    work: 'Correlating, calibrating and shaping two order-12 channels',
    measured: formatTime(own),
    beside: `The same steps on fft.js: ${timesAsLong(peer, own)}`,
  };
};
