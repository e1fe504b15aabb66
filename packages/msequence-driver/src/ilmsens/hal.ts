import { SounderError, type SounderErrorKind } from '../sounder';

/** `ModConfig`. */
export interface ModuleConfig {
  order: number;
  subsampling: number;
  clockInGigahertz: number;
  oversampling: number;
  transmitters: number;
  receivers: number;
}

/** `ModInfo`. */
export interface ModuleInfo {
  config: ModuleConfig;
  timeBaseCorner: number;
  temperature: number;
  voltsPerStep: number;
  fullScale: ArrayLike<number>;
  hardwareAverages: number;
  averages: number;
  averageLimits: ArrayLike<number>;
  waitCycles: number;
  waitLimits: ArrayLike<number>;
  samples: number;
}

export interface HalVersion {
  major: number;
  minor: number;
  build: number;
}

/** Sensors count from 1. */
export type SensorList = [numbers: Uint32Array, count: number];

/** The arguments of each function `ilmsens_hal_<name>` that the driver uses. */
interface HalArguments {
  initHAL: [];
  deinitHAL: [];
  getVersion: [version: Partial<HalVersion>];
  openSensors: SensorList;
  closeSensors: SensorList;
  getModId: [sensor: number, text: Uint8Array, bytes: number];
  getModInfo: [sensor: number, info: Partial<ModuleInfo>];
  setupSensors: [...SensorList, config: ModuleConfig];
  setMaster: [...SensorList, isMaster: number];
  synchMS: [...SensorList, isOn: number];
  setMLBS: SensorList;
  setAvg: [...SensorList, averages: number, waitCycles: number];
  setPD: [...SensorList, isPoweredDown: number];
  measRun: [...SensorList, mode: number];
  measStop: SensorList;
  measRdy: SensorList;
  measGet: [...SensorList, dataSet: Int32Array, bytes: number, milliseconds: number];
}

export type HalFunction = keyof HalArguments;

/** The vendor's library. */
export interface Hal {
  /** Runs a function on a worker thread. A negative result is thrown as a `HalError`. */
  call<Name extends HalFunction>(name: Name, ...args: HalArguments[Name]): Promise<number>;
  /** Runs a function on this thread and ignores errors: for a process that is about to end. */
  callNow<Name extends HalFunction>(name: Name, ...args: HalArguments[Name]): void;
  /** Whether a `call` has yet to come back. */
  readonly isBusy: boolean;
}

/** The modes of `setMaster`. */
export const SLAVE = 0;
export const MASTER = 1;

export const HAL_AGAIN = -7;
export const HAL_TIMEOUT = -8;

const HAL_ERRORS: Readonly<Record<number, readonly [SounderErrorKind, string]>> = {
  [-1]: ['invalid-settings', 'the sounder refused a setting'],
  [-2]: ['wrong-state', 'the sounder is in the wrong state; switch it off and on'],
  [-3]: ['busy', 'the sounder is busy; another program may be using it'],
  [-4]: ['no-permission', 'access to the sounder was denied'],
  [-5]: ['unplugged', 'the sounder no longer answers; it was unplugged or lost power'],
  [-6]: ['device-fault', "the sounder's library ran out of memory"],
  [HAL_AGAIN]: ['busy', 'the sounder is not ready; try again'],
  [HAL_TIMEOUT]: ['timeout', 'the sounder did not answer in time'],
  [-9]: ['invalid-settings', 'the sounder does not support this'],
};

export class HalError extends SounderError {
  readonly code: number;

  constructor(name: HalFunction, code: number) {
    const [kind, meaning] = HAL_ERRORS[code] ?? ['device-fault', 'the sounder failed'];
    super(kind, `${meaning} (${name} returned ${code})`);
    this.code = code;
  }
}

export function sensorList(numbers: readonly number[]): SensorList {
  return [Uint32Array.from(numbers), numbers.length];
}
