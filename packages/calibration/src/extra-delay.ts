import { averagePeriods, createPulseShaper, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { FrequencyResponse, Period } from '@mint-uwb/signal';
import { CalibrationError, type Calibration } from './calibration';
import { createCalibrator } from './calibrator';
import { quantile } from './quantile';

/** In metres. */
export interface AntennaLengths {
  /** From the transmit antenna's socket to where it radiates. */
  readonly transmitAntenna: number;
  readonly receiveAntenna: number;
  /** The adapter that joined the cables for the through. */
  readonly connector: number;
  /** The speed in these parts, as a share of the speed of light. The default, 0.7, is PTFE's. */
  readonly velocityFactor?: number;
}

/** The delay that a through leaves out, in seconds. It is not rounded to chips. */
export function extraDelayFromLengths(lengths: AntennaLengths): number {
  const { transmitAntenna, receiveAntenna, connector, velocityFactor = 0.7 } = lengths;
  if (![transmitAntenna, receiveAntenna, connector].every((x) => x >= 0 && x < Infinity)) {
    throw new CalibrationError('The lengths of the antennas and the connector must be 0 or more.');
  }
  if (!(velocityFactor > 0 && velocityFactor <= 1)) {
    throw new CalibrationError(
      `The velocity factor must be above 0 and at most 1, not ${velocityFactor}.`,
    );
  }
  return (transmitAntenna + receiveAntenna - connector) / (velocityFactor * SPEED_OF_LIGHT);
}

/** A measurement with the antennas in sight of each other. */
export interface KnownDistance {
  /** Counted from 0. */
  readonly channel: number;
  /** Raw periods of that channel. They are averaged, so nothing may move. */
  readonly periods: readonly Period[];
  /** Between the antennas, in metres. */
  readonly distance: number;
}

/** Enough for a parabola to place a peak within a ten-thousandth of the pulse. */
const SAMPLES_PER_PULSE = 16;

/** The strongest peak over the median power (20 dB). Noise alone reaches about 12 dB. */
const LEAST_PROMINENCE = 100;

/** Antennas that face away can make an echo the strongest peak, so the direct path may be 6 dB weaker. */
const DIRECT_PATH_POWER = 0.25;

/** How far before the strongest peak the direct path is looked for, in seconds (3 m). */
const DIRECT_PATH_LEAD = 10e-9;

/**
 * The extra delay, in seconds, that puts the direct path at a known distance. It replaces the
 * channel's present one, and does not depend on it.
 */
export function extraDelayFromDistance(calibration: Calibration, known: KnownDistance): number {
  const { channel, periods, distance } = known;
  if (!(distance > 0 && distance < Infinity)) {
    throw new CalibrationError(`The known distance must be positive, not ${distance}.`);
  }
  const response = createCalibrator(calibration).apply(channel, averagePeriods(periods));
  const delay = directPathDelay(response);
  if (delay === undefined) {
    throw new CalibrationError(
      `Receiver ${channel + 1} shows no clear path. Connect both antennas, in sight of each other.`,
    );
  }
  // Delays are known only modulo the code's period, so take the one nearest to zero.
  const extra = calibration.channels[channel].extraDelay + delay - distance / SPEED_OF_LIGHT;
  return extra - Math.round(extra * response.frequencyStep) / response.frequencyStep;
}

function directPathDelay(response: FrequencyResponse): number | undefined {
  // A full roll-off has the lowest side lobes, so that echoes pull the peak least.
  const width = (response.values.re.length - 1) * response.frequencyStep;
  const centerFrequency = response.startFrequency + width / 2;
  const pulse = { centerFrequency, duration: 2 / width, rollOff: 1 };
  const shaper = createPulseShaper(pulse, { samplesPerPulse: SAMPLES_PER_PULSE });
  const { values, sampleInterval } = shaper.shape(response);
  const power = values.re.map((re, n) => re ** 2 + values.im[n] ** 2);
  const at = (n: number): number => power[(n + power.length) % power.length];

  const strongest = power.reduce((best, value, n) => (value > power[best] ? n : best), 0);
  if (!(at(strongest) > LEAST_PROMINENCE * quantile(power.slice(), 0.5))) return undefined;
  const lead = Math.round(Math.min(DIRECT_PATH_LEAD / sampleInterval, power.length / 4));
  let peak = strongest - lead;
  while (at(peak) < Math.max(DIRECT_PATH_POWER * at(strongest), at(peak - 1), at(peak + 1))) peak++;

  const [before, top, after] = [at(peak - 1), at(peak), at(peak + 1)];
  return (peak + (before - after) / (2 * (before - 2 * top + after))) * sampleInterval;
}
