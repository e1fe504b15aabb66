import { requireCount, requireSetting } from '../stream/settings';
import type { EmulatedChannel } from './channel';

/** A source of time, in seconds. */
export interface Timer {
  now(): number;
  sleep(seconds: number): Promise<void>;
}

export interface EmulatorOptions {
  readonly channel: EmulatedChannel;
  /** The number of receive antennas. Each has a receiver or, with a carrier, two: I, then Q. 2 by default. */
  readonly ports?: number;
  /** Fixes the system response, the crosstalk, the code delay, the noise and the losses. 1 by default. */
  readonly seed?: number;
  /** With a timer, frames come at the device's rate. Without one, each comes when it is asked for. */
  readonly timer?: Timer;
  /** The transmitter's amplitude in volts. The default, 0.2, leaves the through unclipped. */
  readonly amplitude?: number;
  /** The standard deviation of one conversion, in volts. 0.0005 by default. */
  readonly noise?: number;
  /** The amplitude of the strongest internal leak, relative to the through. 0.01 by default. */
  readonly crosstalk?: number;
  /** The delay in the two antennas of a link together, in seconds. 0 by default. */
  readonly antennaDelay?: number;
  /** The delay in the adapter of the through connection, in seconds. 0 by default. */
  readonly connectorDelay?: number;
  /** The probability that a frame is lost on its way from the device. 0 by default. */
  readonly lossRate?: number;
  /** Sweeps in one of the hardware's averages. 6 by default. */
  readonly hardwareAverages?: number;
  /** How often the channel is evaluated while a frame is taken. More than the default, 1, shows blur. */
  readonly snapshots?: number;
}

export type EmulatorSetup = Required<Omit<EmulatorOptions, 'timer'>> &
  Pick<EmulatorOptions, 'timer'>;

export function resolveEmulatorOptions(options: EmulatorOptions): EmulatorSetup {
  const { channel, timer, ports = 2, seed = 1, hardwareAverages = 6, snapshots = 1 } = options;
  const { amplitude = 0.2, noise = 5e-4, crosstalk = 0.01, lossRate = 0 } = options;
  const { antennaDelay = 0, connectorDelay = 0 } = options;
  requireCount('the number of ports', ports, 1);
  requireCount('the seed', seed, 0);
  requireCount('the number of hardware averages', hardwareAverages, 1);
  requireCount('the number of snapshots', snapshots, 1);
  const levels = { amplitude, noise, crosstalk, antennaDelay, connectorDelay, lossRate };
  for (const [name, value] of Object.entries(levels)) {
    requireSetting(value >= 0 && value < Infinity, `${name} must be 0 or more, not ${value}`);
  }
  requireSetting(lossRate < 1, `lossRate must be below 1, not ${lossRate}`);
  return { channel, timer, ports, seed, hardwareAverages, snapshots, ...levels };
}
