import { SounderError, type SounderErrorKind } from '../sounder';
import { sensorList, type HalVersion } from './hal';
import { beginHalSession, type HalSession } from './hal-session';
import { explainFailure, probeUsb } from './usb-probe';

export interface SounderProblem {
  readonly kind: SounderErrorKind;
  readonly message: string;
}

export interface FoundSensor {
  /** For the `sensors` option. It may change when the library is started again. */
  readonly number: number;
  /** For the `sensors` option too. May be empty. */
  readonly id: string;
  /** Why it cannot be opened, if so. */
  readonly problem?: SounderProblem;
}

export interface SounderSurvey {
  readonly sensors: readonly FoundSensor[];
  /** Absent if the vendor's library could not be used. */
  readonly libraryVersion?: string;
  /** Why there are no sensors, and what to do about it. */
  readonly problem?: SounderProblem;
}

/** Lists the attached Ilmsens sensors without switching a transmitter on. Having none is no error. */
export async function findIlmsensSounders(
  options: { readonly library?: string } = {},
): Promise<SounderSurvey> {
  let session: HalSession | undefined;
  try {
    session = await beginHalSession(options.library);
    const version: Partial<HalVersion> = {};
    await session.hal.call('getVersion', version);
    const libraryVersion = `${version.major}.${version.minor}.${version.build}`;
    const sensors = await identifySensors(session);
    if (sensors.length > 0) return { sensors, libraryVersion };
    return { sensors, libraryVersion, problem: await toProblem(noSounder()) };
  } catch (error) {
    return { sensors: [], problem: await toProblem(error) };
  } finally {
    await session?.end();
  }
}

export function noSounder(): SounderError {
  return new SounderError('no-device', 'the Ilmsens library finds no sounder');
}

/** Where the USB bus may hold the reason for a failure, looks there. */
export async function diagnose(error: unknown): Promise<unknown> {
  const kinds: readonly SounderErrorKind[] = ['library-missing', 'no-device', 'no-permission'];
  if (!(error instanceof SounderError) || !kinds.includes(error.kind)) return error;
  return explainFailure(error, await probeUsb());
}

/** Opens each attached sensor in turn to read its id. */
export async function identifySensors(session: HalSession): Promise<FoundSensor[]> {
  const sensors: FoundSensor[] = [];
  for (let number = 1; number <= session.sensorCount; number++) {
    sensors.push(await identify(session, number));
  }
  return sensors;
}

async function identify(session: HalSession, number: number): Promise<FoundSensor> {
  const sensor = sensorList([number]);
  try {
    await session.hal.call('openSensors', ...sensor);
    const id = await session
      .readId(number)
      .finally(() => session.hal.call('closeSensors', ...sensor));
    return { number, id };
  } catch (error) {
    return { number, id: '', problem: await toProblem(error) };
  }
}

async function toProblem(error: unknown): Promise<SounderProblem> {
  const diagnosed = await diagnose(error);
  if (!(diagnosed instanceof SounderError)) throw diagnosed;
  return { kind: diagnosed.kind, message: diagnosed.message };
}
