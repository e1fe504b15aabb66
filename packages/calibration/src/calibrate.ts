import { averagePeriods, complexBuffer, sequenceLength } from '@mint-uwb/signal';
import type { ComplexBuffer, Period, SoundingBand } from '@mint-uwb/signal';
import { CalibrationError, type Calibration } from './calibration';
import { systemResponse } from './system-response';

/** Raw periods as `[repeat][channel]`. All must come from one run of the sounder. */
export interface CalibrationMeasurements extends SoundingBand {
  /** Each receiver's cable joined to the transmitter's. */
  readonly through: readonly (readonly Period[])[];
  /** The transmitter terminated and the receive antennas on. Without it, crosstalk is taken as zero. */
  readonly crosstalk?: readonly (readonly Period[])[];
  /** In seconds, for all channels or for each. The default is 0. */
  readonly extraDelay?: number | readonly number[];
}

/** Averages the measurements, and refuses ones that do not fit together or hold no signal. */
export function calibrate(measurements: CalibrationMeasurements): Calibration {
  const { order, clock, carrier, extraDelay = 0 } = measurements;
  const length = sequenceLength(order);
  const throughs = averageChannels('through', measurements.through, order);
  const crosstalks = measurements.crosstalk
    ? averageChannels('crosstalk', measurements.crosstalk, order)
    : throughs.map(() => complexBuffer(length));
  if (crosstalks.length !== throughs.length) {
    throw new CalibrationError(
      `The through has ${throughs.length} channels, but the crosstalk has ${crosstalks.length}.`,
    );
  }
  const delays = typeof extraDelay === 'number' ? throughs.map(() => extraDelay) : extraDelay;
  if (delays.length !== throughs.length || !delays.every(Number.isFinite)) {
    throw new CalibrationError(
      `The extra delay must be one finite time, or one for each of ${throughs.length} channels.`,
    );
  }

  const channels = throughs.map((through, i) => ({
    through,
    crosstalk: crosstalks[i],
    extraDelay: delays[i],
  }));
  channels.forEach((channel, i) => systemResponse(measurements, channel, i));
  return { order, clock, carrier, channels };
}

function averageChannels(
  name: string,
  repeats: readonly (readonly Period[])[],
  order: number,
): ComplexBuffer[] {
  const channels = repeats[0]?.length ?? 0;
  if (channels === 0) throw new CalibrationError(`The ${name} measurement is empty.`);
  repeats.forEach((periods, repeat) => {
    const place = `Repeat ${repeat + 1} of the ${name}`;
    if (periods.length !== channels) {
      throw new CalibrationError(`${place} has ${periods.length} channels, not ${channels}.`);
    }
    periods.forEach((period, i) => checkPeriod(period, order, `${place}, receiver ${i + 1},`));
  });
  return repeats[0].map((_, i) => averagePeriods(repeats.map((periods) => periods[i])));
}

function checkPeriod(period: Period, order: number, place: string): void {
  const length = sequenceLength(order);
  for (const part of 're' in period ? [period.re, period.im] : [period]) {
    if (part.length !== length) {
      throw new CalibrationError(
        `${place} has ${part.length} samples, but order ${order} needs ${length}.`,
      );
    }
    const bad = part.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw new CalibrationError(`${place} has ${part[bad]} at sample ${bad}.`);
  }
}
