import type { ComplexBuffer, SoundingBand } from '@mint-uwb/signal';

/** What one receiver adds to the channel. The periods are averaged, and otherwise as received. */
export interface ChannelCalibration {
  /** Received with the transmit cable joined to this receiver's. */
  readonly through: ComplexBuffer;
  /** Received with the transmitter terminated. */
  readonly crosstalk: ComplexBuffer;
  /** The delay of both antennas less that of the through's connector, in seconds. */
  readonly extraDelay: number;
}

/** Valid for one set of cables, until the sounder is restarted. Channels count from 0. */
export interface Calibration extends SoundingBand {
  readonly channels: readonly ChannelCalibration[];
}

/** Measurements, a file or a setting that cannot be calibrated with. The message says why. */
export class CalibrationError extends Error {
  override readonly name = 'CalibrationError';
}
