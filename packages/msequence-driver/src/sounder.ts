import type { ComplexBuffer } from '@mint-uwb/signal';

/** The receivers, counted from 1 across all sensors, that make up one channel. */
export interface ChannelInput {
  /** Delivers the in-phase part or, at baseband, the whole signal. */
  readonly i: number;
  /** Delivers the quadrature part. A negative number names the receiver and inverts its sign. */
  readonly q?: number;
}

export interface SounderSettings {
  /** The code has 2^order - 1 chips. */
  readonly order: number;
  /** The chip rate, in hertz. A sounder cannot report it. */
  readonly clock: number;
  /** The frequency of the I/Q converter, in hertz, or 0 (the default) for real baseband. */
  readonly carrier?: number;
  /** How many of the hardware's own averages are averaged again into a frame. 1 by default. */
  readonly averages?: number;
  /** The pause after a frame, in cycles as long as one of those averages. 0 by default. */
  readonly waitCycles?: number;
  /** By default each receiver is a channel or, with a carrier, each pair of neighbours is I and Q. */
  readonly inputs?: readonly ChannelInput[];
}

/** The settings in force, and what follows from them. */
export interface SounderConfiguration extends Required<SounderSettings> {
  readonly hardwareAverages: number;
  /** In seconds. */
  readonly frameInterval: number;
  /** The lowest and the highest voltage that the converter can tell apart. */
  readonly fullScale: readonly [low: number, high: number];
}

/** One period of the received code on every channel. */
export interface SounderFrame {
  /** The device's count of frames, from 0 in each stream. */
  readonly sequence: number;
  /** `sequence` times the frame interval, in seconds: the device's time, not the time of arrival. */
  readonly time: number;
  /** Uncorrelated I + jQ in volts, one sample a chip. At baseband, `im` is zero. */
  readonly channels: readonly ComplexBuffer[];
  /** For each channel, how many of its values are at the converter's limit. */
  readonly clipped: readonly number[];
  /** How many frames since the previous one never left the device. */
  readonly lost: number;
  /** How many frames since the previous one were discarded because the queue was full. */
  readonly dropped: number;
}

export interface StreamOptions {
  /** Ends the stream, with no error. */
  readonly signal?: AbortSignal;
  /** The most frames that wait for the consumer; past it, the oldest is dropped. 64 by default. */
  readonly queueLength?: number;
  /** Seconds of silence that count as a fault. By default 2, or five frame intervals if longer. */
  readonly timeout?: number;
}

/** An M-sequence channel sounder. Every failure is a `SounderError`. */
export interface Sounder {
  /** Takes hold of the device, and gives its name. */
  open(): Promise<string>;
  /** May be called again between streams. */
  configure(settings: SounderSettings): Promise<SounderConfiguration>;
  /** The transmitter is on from the first request for a frame until the loop is left in any way. */
  frames(options?: StreamOptions): AsyncIterableIterator<SounderFrame>;
  /** Ends any stream and lets go of the device. It is safe at any time, and more than once. */
  close(): Promise<void>;
}

export type SounderErrorKind =
  | 'invalid-settings'
  | 'wrong-state'
  | 'library-missing'
  | 'no-device'
  | 'no-permission'
  | 'busy'
  | 'timeout'
  | 'unplugged'
  | 'device-fault';

export class SounderError extends Error {
  override readonly name = 'SounderError';
  readonly kind: SounderErrorKind;

  constructor(kind: SounderErrorKind, message: string, options?: ErrorOptions) {
    super(message, options);
    this.kind = kind;
  }
}
