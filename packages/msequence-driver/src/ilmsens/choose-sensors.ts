import { SounderError } from '../sounder';
import { requireSetting } from '../stream/settings';
import { identifySensors, noSounder, type FoundSensor } from './find-sounders';
import { sensorList, SLAVE } from './hal';
import type { HalSession } from './hal-session';

/** A sensor's number, from 1, or its id. */
export type SensorName = number | string;

export interface SensorChoice {
  /** The numbers of the sensors that measure, master first. */
  readonly inUse: readonly number[];
  /** The numbers of the others that are wired to them. */
  readonly spare: readonly number[];
}

/** The library cannot tell what is wired together: as in the vendor's example, all is by default. */
export async function chooseSensors(
  session: HalSession,
  wanted: readonly SensorName[],
  independent: readonly SensorName[],
): Promise<SensorChoice> {
  const count = session.sensorCount;
  if (count === 0) throw noSounder();
  const needsIds = [...wanted, ...independent].some((name) => typeof name === 'string');
  const found = needsIds ? await identifySensors(session) : [];
  const numberOf = (name: SensorName): number => {
    if (typeof name === 'string') return numberOfId(name, found);
    if (name <= count) return name;
    throw new SounderError('no-device', `there is no sensor ${name}: the library finds ${count}`);
  };

  const inUse = wanted.map(numberOf);
  requireSetting(new Set(inUse).size === inUse.length, 'name each sensor only once');
  // One that another program holds shows no id, and is left alone in any case.
  const isHidden = (name: SensorName): boolean =>
    typeof name === 'string' &&
    found.some(({ problem }) => problem) &&
    !found.some(({ id }) => id === name);
  const apart = independent.filter((name) => !isHidden(name)).map(numberOf);
  const loner = inUse.find((sensor) => apart.includes(sensor));
  requireSetting(
    loner === undefined || inUse.length === 1,
    `sensor ${loner} is independent, so it cannot measure together with others`,
  );
  const attached = Array.from({ length: count }, (_, index) => index + 1);
  const spare = attached.filter((sensor) => !inUse.includes(sensor) && !apart.includes(sensor));
  return { inUse, spare: loner === undefined ? spare : [] };
}

/** A wired group may have only one master. A sensor that another program holds is not of the group. */
export async function makeSlaves({ hal }: HalSession, spare: readonly number[]): Promise<void> {
  for (const number of spare) {
    const sensor = sensorList([number]);
    try {
      await hal.call('openSensors', ...sensor);
    } catch (error) {
      const { kind } = error as SounderError;
      if (kind === 'busy' || kind === 'no-permission') continue;
      throw error;
    }
    await hal
      .call('setMaster', ...sensor, SLAVE)
      .finally(() => hal.call('closeSensors', ...sensor));
  }
}

function numberOfId(wanted: string, found: readonly FoundSensor[]): number {
  const matches = found.filter(({ id }) => id === wanted).map(({ number }) => number);
  requireSetting(
    matches.length <= 1,
    `sensors ${matches.join(' and ')} share the id "${wanted}"; choose by number`,
  );
  if (matches.length === 1) return matches[0];
  const list = found.map(({ number, id, problem }) =>
    problem ? `${number} cannot be opened` : `${number} has ${id ? `"${id}"` : 'none'}`,
  );
  throw new SounderError('no-device', `no sensor has the id "${wanted}": ${list.join(', ')}`);
}
