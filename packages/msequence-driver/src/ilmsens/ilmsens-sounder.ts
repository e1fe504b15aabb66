import type { Sounder } from '../sounder';
import { createSounder } from '../stream/create-sounder';
import { requireCount, requireSetting } from '../stream/settings';
import { chooseSensors, makeSlaves } from './choose-sensors';
import { diagnose } from './find-sounders';
import { sensorList } from './hal';
import { beginHalSession, type HalSession } from './hal-session';
import { createSensorGroup, type SensorGroup } from './sensor-group';

export interface IlmsensOptions {
  /** The path of the vendor's library. By default the system looks it up by its name. */
  readonly library?: string;
  /** Numbers, from 1, or ids. Several must be wired as a group, master first. `[1]` by default. */
  readonly sensors?: readonly (number | string)[];
  /** Sensors that are wired to no other, and stay masters. Any other that is not in use is made a slave. */
  readonly independent?: readonly (number | string)[];
  /** How many receivers each sensor has. 2 by default. */
  readonly receivers?: number;
}

/**
 * An Ilmsens sounder, through the vendor's library. This follows the manual of HAL 1.1.1 and has
 * not met a device. Nothing native is loaded before `open`.
 */
export function createIlmsensSounder(options: IlmsensOptions = {}): Sounder {
  const { library, sensors = [1], independent = [], receivers = 2 } = options;
  requireSetting(
    sensors.length > 0 && new Set(sensors).size === sensors.length,
    'name at least one sensor, and each only once',
  );
  for (const sensor of [...sensors, ...independent]) {
    if (typeof sensor === 'string') requireSetting(sensor !== '', "a sensor's id cannot be empty");
    else requireCount('a sensor number', sensor, 1);
  }
  requireCount('the number of receivers', receivers, 1);

  // All are set by `open`, which `createSounder` calls before anything else.
  let session: HalSession;
  let inUse: readonly number[];
  let group: SensorGroup;

  async function close(): Promise<void> {
    await group.release();
    await session.hal.call('closeSensors', ...sensorList(inUse)).finally(session.end);
  }

  async function open(): Promise<string> {
    session = await beginHalSession(library);
    try {
      const choice = await chooseSensors(session, sensors, independent);
      inUse = choice.inUse;
      await makeSlaves(session, choice.spare);
      await session.hal.call('openSensors', ...sensorList(inUse));
    } catch (error) {
      await session.end();
      throw error;
    }
    group = createSensorGroup(session.hal, inUse, receivers);
    try {
      const names: string[] = [];
      for (const sensor of inUse) names.push((await session.readId(sensor)) || `sensor ${sensor}`);
      return `Ilmsens ${names.join(' + ')}`;
    } catch (error) {
      await close();
      throw error;
    }
  }

  return createSounder({
    freeRunning: true,
    open: () => open().catch(async (error: unknown) => Promise.reject(await diagnose(error))),
    setUp: (settings) => group.setUp(settings),
    start: () => group.start(),
    read: () => group.read(),
    backlog: () => group.backlog(),
    stop: () => group.stop(),
    close,
  });
}
