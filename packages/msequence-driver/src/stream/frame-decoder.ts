import { complexBuffer } from '@mint-uwb/signal';
import type { SounderConfiguration, SounderFrame } from '../sounder';

/** Of full scale. Noise keeps the average of a clipped value a little short of the limit. */
const CLIPPING_LEVEL = 0.99;

/** Turns the data sets of one stream into frames in volts, and finds the gaps between them. */
export function createFrameDecoder(
  configuration: SounderConfiguration,
  voltsPerStep: number,
): (dataSet: Int32Array) => SounderFrame {
  const { order, inputs, averages, hardwareAverages, frameInterval, fullScale } = configuration;
  const slots = 2 ** order;
  const chips = slots - 1;
  const voltsPerCount = voltsPerStep / (hardwareAverages * averages);
  const [low, high] = fullScale.map((limit) => limit * CLIPPING_LEVEL);
  let sequence = -1;
  let lastCounter = -1;

  /** Gives the number of clipped values. */
  function readReceiver(dataSet: Int32Array, receiver: number, target: Float64Array): number {
    const offset = (Math.abs(receiver) - 1) * slots;
    const sign = Math.sign(receiver);
    let clipped = 0;
    for (let chip = 0; chip < chips; chip++) {
      const volts = dataSet[offset + chip] * voltsPerCount;
      if (volts <= low || volts >= high) clipped++;
      target[chip] = sign * volts;
    }
    return clipped;
  }

  return (dataSet) => {
    // The 32-bit difference survives the counter's overflow. Time never runs backwards, even if
    // the counter does.
    const step = Math.max(1, (dataSet[chips] - lastCounter) | 0);
    lastCounter = dataSet[chips];
    sequence += step;
    const channels = inputs.map(() => complexBuffer(chips));
    const clipped = inputs.map(
      ({ i, q }, index) =>
        readReceiver(dataSet, i, channels[index].re) +
        (q === undefined ? 0 : readReceiver(dataSet, q, channels[index].im)),
    );
    const time = sequence * frameInterval;
    return { sequence, time, channels, clipped, lost: step - 1, dropped: 0 };
  };
}
