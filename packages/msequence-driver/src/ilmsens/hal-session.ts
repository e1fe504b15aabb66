import { SounderError } from '../sounder';
import type { Hal } from './hal';
import { loadHal } from './load-hal';

/** In bytes, as the vendor's manual asks. */
const ID_BUFFER_SIZE = 1024;

/** The library between `initHAL` and `deinitHAL`. */
export interface HalSession {
  readonly hal: Hal;
  readonly sensorCount: number;
  /** The id of an open sensor. It is empty if the sensor has none, or will not tell. */
  readId(sensor: number): Promise<string>;
  end(): Promise<void>;
}

/** The library has one state for the whole process: a second `deinitHAL` would end both users. */
let isTaken = false;

export async function beginHalSession(library?: string): Promise<HalSession> {
  if (isTaken) {
    throw new SounderError('busy', 'this process already has an Ilmsens sounder open');
  }
  isTaken = true;
  try {
    const hal = await loadHal(library);
    return {
      hal,
      sensorCount: await hal.call('initHAL'),
      async readId(sensor) {
        const text = new Uint8Array(ID_BUFFER_SIZE);
        try {
          await hal.call('getModId', sensor, text, text.length);
        } catch (error) {
          if ((error as SounderError).kind === 'unplugged') throw error;
          return '';
        }
        return new TextDecoder().decode(text).split('\0')[0].trim();
      },
      async end() {
        await hal.call('deinitHAL').finally(() => (isTaken = false));
      },
    };
  } catch (error) {
    isTaken = false;
    throw error;
  }
}
