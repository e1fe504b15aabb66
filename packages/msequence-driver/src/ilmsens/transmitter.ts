import { SounderError } from '../sounder';
import { guardExit } from './exit-guard';
import type { Hal, SensorList } from './hal';

/** `setPD` asks whether to power down, so 0 is on. */
const POWER_UP = 0;
export const POWER_DOWN = 1;

/** Keeps track of whether the sensors may be transmitting, and guards the process's exit while so. */
export interface Transmitter {
  /** To be called before anything that starts the transmitter as a side effect. */
  assumeOn(): void;
  switchOn(): Promise<void>;
  /** If this fails, the guard stays, and the error says that the transmitter may be on. */
  switchOff(): Promise<void>;
  /** Tries once more if the last `switchOff` failed, and lifts the guard. */
  release(): Promise<void>;
}

export function createTransmitter(hal: Hal, sensors: SensorList, atExit: () => void): Transmitter {
  let releaseGuard: (() => void) | undefined;
  const assumeOn = (): void => void (releaseGuard ??= guardExit(atExit));
  const assumeOff = (): void => {
    releaseGuard?.();
    releaseGuard = undefined;
  };
  return {
    assumeOn,
    async switchOn() {
      assumeOn();
      await hal.call('setPD', ...sensors, POWER_UP);
    },
    async switchOff() {
      await hal.call('setPD', ...sensors, POWER_DOWN).catch((cause: SounderError) => {
        const message = `the transmitter may still be on: ${cause.message}`;
        throw new SounderError(cause.kind, message, { cause });
      });
      assumeOff();
    },
    async release() {
      // The first failure has been reported.
      if (releaseGuard) await hal.call('setPD', ...sensors, POWER_DOWN).catch(() => undefined);
      assumeOff();
    },
  };
}
