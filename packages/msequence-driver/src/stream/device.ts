import type { SounderSettings } from '../sounder';

export type DeviceSettings = Required<Omit<SounderSettings, 'inputs'>>;

/** What a device says of itself once it is set up. */
export interface DeviceLayout {
  /** Over all sensors. */
  readonly receivers: number;
  /** Clock cycles from one conversion to the next. */
  readonly subsampling: number;
  readonly hardwareAverages: number;
  readonly voltsPerStep: number;
  readonly fullScale: readonly [low: number, high: number];
}

/** The part of a sounder that differs between back ends. Its calls never overlap. */
export interface Device {
  /** Whether it measures at its own pace. If not, it is read only when a frame is asked for. */
  readonly freeRunning: boolean;
  open(): Promise<string>;
  setUp(settings: DeviceSettings): Promise<DeviceLayout>;
  /** Switches the transmitter on and begins to measure. */
  start(): Promise<void>;
  /**
   * The next data set, or nothing if none came within `READ_SLICE`. Each receiver has 2^order
   * slots: sums of converter steps, then a status word. The first status word counts data sets.
   * The next read may reuse the array.
   */
  read(): Promise<Int32Array | undefined>;
  /** How many data sets are ready to be read. */
  backlog(): Promise<number>;
  /** Passes over all ready data sets but the newest `keep`, and gives their number. */
  discard?(keep: number): number;
  /** Stops measuring and switches the transmitter off, even after a `start` that failed. */
  stop(): Promise<void>;
  close(): Promise<void>;
}

/** In seconds: the longest that a read waits, and so the longest that a stop is held up. */
export const READ_SLICE = 0.1;

/** The seconds that one frame takes. The hardware rests for one sweep after each of its averages. */
export function frameInterval(
  { order, clock, averages, waitCycles }: DeviceSettings,
  { hardwareAverages, subsampling }: DeviceLayout,
): number {
  const sweep = (subsampling * (2 ** order - 1)) / clock;
  return (averages + waitCycles) * (hardwareAverages + 1) * sweep;
}
