import { complexBuffer, type ComplexBuffer } from '@mint-uwb/signal';

/** Evenly spaced frequencies, in hertz. */
export interface FrequencyGrid {
  readonly startFrequency: number;
  readonly frequencyStep: number;
  readonly bins: number;
}

/**
 * The air between the transmit antenna and the antenna of one port, counted from 0: H(f) on the
 * grid, at `time` seconds into the stream. A gain of 1 is that of the through connection.
 */
export type EmulatedChannel = (port: number, time: number, grid: FrequencyGrid) => ComplexBuffer;

export interface EmulatedPath {
  /** In seconds. */
  readonly delay: number;
  readonly amplitude: number;
}

/** A channel made of separate paths. */
export function pathChannel(
  pathsAt: (port: number, time: number) => readonly EmulatedPath[],
): EmulatedChannel {
  return (port, time, grid) => pathResponse(pathsAt(port, time), grid);
}

/** H(f) = sum of a exp(-j 2 pi f tau). */
export function pathResponse(paths: readonly EmulatedPath[], grid: FrequencyGrid): ComplexBuffer {
  const response = complexBuffer(grid.bins);
  for (const { delay, amplitude } of paths) {
    for (let bin = 0; bin < grid.bins; bin++) {
      const phase = -2 * Math.PI * (grid.startFrequency + bin * grid.frequencyStep) * delay;
      response.re[bin] += amplitude * Math.cos(phase);
      response.im[bin] += amplitude * Math.sin(phase);
    }
  }
  return response;
}
