import type { ComplexBuffer } from '../complex';

/** A pulse whose spectrum is flat in the middle and falls to zero along a cosine. */
export interface RaisedCosinePulse {
  /** In hertz. */
  readonly centerFrequency: number;
  /** The time from the peak to the first zero, in seconds. */
  readonly duration: number;
  /** From 0 to 1. The occupied band is (1 + rollOff) / duration wide. */
  readonly rollOff: number;
}

/** A pulse given by samples at complex baseband, at any gain and with its peak anywhere. */
export interface MeasuredPulse {
  /** In hertz. */
  readonly centerFrequency: number;
  /** Treated as constant: what is derived from them is cached. */
  readonly samples: ComplexBuffer;
  /** In seconds. */
  readonly sampleInterval: number;
}

export type Pulse = RaisedCosinePulse | MeasuredPulse;

/** A pulse at baseband, with its peak of 1 at time 0. Times in seconds, frequencies in hertz. */
export interface Waveform {
  readonly duration: number;
  readonly effectiveBandwidth: number;
  /** The lowest and highest frequency that a response must cover. */
  readonly band: readonly [number, number];
  /** The spectrum is zero further than this from frequency 0. */
  readonly spectrumReach: number;
  sample(times: Float64Array): ComplexBuffer;
  /** The Fourier transform, in seconds. */
  spectrum(frequencies: Float64Array): ComplexBuffer;
}
