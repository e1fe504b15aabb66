import { SounderError, type Sounder } from '../sounder';
import { createSounder } from '../stream/create-sounder';
import { requireCount, requireSetting } from '../stream/settings';
import { diagnose, noSounder } from './find-sounders';
import { sensorList } from './hal';
import { beginHalSession, type HalSession } from './hal-session';
import { createSensorGroup, type SensorGroup } from './sensor-group';

export interface IlmsensOptions {
  /** The path of the vendor's library. By default the system looks it up by its name. */
  readonly library?: string;
  /** Sensor numbers, from 1. Several must be wired as a group, master first. `[1]` by default. */
  readonly sensors?: readonly number[];
  /** How many receivers each sensor has. 2 by default. */
  readonly receivers?: number;
}

/**
 * An Ilmsens sounder, through the vendor's library. This follows the manual of HAL 1.1.1 and has
 * not met a device. Nothing native is loaded before `open`.
 */
export function createIlmsensSounder(options: IlmsensOptions = {}): Sounder {
  const { library, sensors = [1], receivers = 2 } = options;
  requireSetting(
    sensors.length > 0 && new Set(sensors).size === sensors.length,
    'name at least one sensor, and each only once',
  );
  for (const sensor of sensors) requireCount('a sensor number', sensor, 1);
  requireCount('the number of receivers', receivers, 1);

  // Both are set by `open`, which `createSounder` calls before anything else.
  let session: HalSession;
  let group: SensorGroup;

  async function close(): Promise<void> {
    await session.hal.call('closeSensors', ...sensorList(sensors)).finally(session.end);
  }

  async function open(): Promise<string> {
    session = await beginHalSession(library);
    try {
      requireAttached(sensors, session.sensorCount);
      await session.hal.call('openSensors', ...sensorList(sensors));
    } catch (error) {
      await session.end();
      throw error;
    }
    try {
      const names: string[] = [];
      for (const sensor of sensors)
        names.push((await session.readId(sensor)) || `sensor ${sensor}`);
      group = createSensorGroup(session.hal, sensors, receivers);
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

function requireAttached(sensors: readonly number[], count: number): void {
  if (count === 0) throw noSounder();
  const missing = sensors.find((sensor) => sensor > count);
  if (missing !== undefined) {
    throw new SounderError(
      'no-device',
      `there is no sensor ${missing}: the library finds ${count}`,
    );
  }
}
