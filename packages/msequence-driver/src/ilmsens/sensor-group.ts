import { SounderError } from '../sounder';
import { READ_SLICE, type Device, type DeviceLayout, type DeviceSettings } from '../stream/device';
import { requireCount, requireSetting } from '../stream/settings';
import { blockFor } from './exit-guard';
import { HAL_AGAIN, HAL_TIMEOUT, HalError, MASTER, sensorList, SLAVE } from './hal';
import type { Hal, ModuleInfo } from './hal';
import { createTransmitter, POWER_DOWN, type Transmitter } from './transmitter';

const ORDERS: readonly number[] = [9, 12, 15];
/** Clock cycles a conversion: the vendor's default. */
const SUBSAMPLING = 512;
/** The library fetches data sets by itself and keeps them until they are read. */
const BUFFERED_MODE = 2;

/** Sensors that are open and measure together. */
export type SensorGroup = Omit<Device, 'freeRunning' | 'open' | 'close'> &
  Pick<Transmitter, 'release'>;

/** The calls of the vendor's manual from `setupSensors` to `measStop`. The first sensor is master. */
export function createSensorGroup(
  hal: Hal,
  sensors: readonly number[],
  receiversEach: number,
): SensorGroup {
  const all = sensorList(sensors);
  let dataSet = new Int32Array(0);
  let slots = 0;
  /** From the request for a run, which an exit may interrupt, until the run is known to be over. */
  let mayBeMeasuring = false;
  const transmitter = createTransmitter(hal, all, stopAtExit);

  function stopAtExit(): void {
    // The library is not known to be thread-safe, so a read that is under way is waited out.
    if (hal.isBusy) blockFor(2 * READ_SLICE);
    if (mayBeMeasuring) hal.callNow('measStop', ...all);
    hal.callNow('setPD', ...all, POWER_DOWN);
    hal.callNow('closeSensors', ...all);
    hal.callNow('deinitHAL');
  }

  /** `setMLBS` starts the transmitter, and cables are changed between set-up and a run. */
  async function startCode({ averages, waitCycles }: DeviceSettings): Promise<ModuleInfo> {
    transmitter.assumeOn();
    try {
      await hal.call('setMLBS', ...all);
      await hal.call('setAvg', ...all, averages, waitCycles);
      const info = {} as ModuleInfo;
      await hal.call('getModInfo', sensors[0], info);
      return info;
    } finally {
      await transmitter.switchOff();
    }
  }

  async function stopRun(): Promise<void> {
    if (!mayBeMeasuring) return;
    // Only the transmitter matters here. If the run goes on, `setPD` fails and says so.
    mayBeMeasuring = await hal.call('measStop', ...all).then(
      () => false,
      () => true,
    );
  }

  return {
    async setUp(settings) {
      const { order, clock } = settings;
      requireSetting(
        ORDERS.includes(order),
        `an Ilmsens sounder has order 9, 12 or 15, not ${order}`,
      );
      await hal.call('setupSensors', ...all, {
        order,
        subsampling: SUBSAMPLING,
        clockInGigahertz: clock / 1e9,
        // The layout of a data set with oversampling is not reliably documented.
        oversampling: 1,
        transmitters: 1,
        receivers: receiversEach,
      });
      if (sensors.length > 1) await hal.call('setMaster', ...all, SLAVE);
      await hal.call('setMaster', ...sensorList(sensors.slice(0, 1)), MASTER);
      await hal.call('synchMS', ...all, 0);
      await hal.call('synchMS', ...all, 1);
      const layout = readLayout(await startCode(settings), settings, sensors.length);
      slots = 2 ** order;
      dataSet = new Int32Array(layout.receivers * slots);
      return layout;
    },

    async start() {
      await transmitter.switchOn();
      mayBeMeasuring = true;
      await hal.call('measRun', ...all, BUFFERED_MODE).catch((error: unknown) => {
        mayBeMeasuring = false;
        throw error;
      });
    },

    async read() {
      try {
        const copied = await hal.call(
          'measGet',
          ...all,
          dataSet,
          dataSet.byteLength,
          1000 * READ_SLICE,
        );
        if (copied === dataSet.length) return requireInStep(dataSet, slots, sensors);
        throw new SounderError(
          'device-fault',
          `the sounder sent ${copied} values where ${dataSet.length} were due; check the order and the number of receivers`,
        );
      } catch (error) {
        if (error instanceof HalError && error.code === HAL_TIMEOUT) return undefined;
        throw error;
      }
    },

    backlog: () =>
      hal.call('measRdy', ...all).catch((error: unknown) => {
        if (error instanceof HalError && error.code === HAL_AGAIN) return 0;
        throw error;
      }),

    async stop() {
      await stopRun();
      await transmitter.switchOff();
    },

    async release() {
      await stopRun();
      await transmitter.release();
    },
  };
}

/** Each sensor counts data sets in its first status word. Unequal counts mean samples of different times. */
function requireInStep(dataSet: Int32Array, slots: number, sensors: readonly number[]): Int32Array {
  const counterOf = (index: number): number =>
    dataSet[(index * dataSet.length) / sensors.length + slots - 1];
  const stray = sensors.findIndex((_, index) => counterOf(index) !== counterOf(0));
  if (stray < 0) return dataSet;
  throw new SounderError(
    'device-fault',
    `the sensors are out of step: sensor ${sensors[0]} sent data set ${counterOf(0)} and sensor ${sensors[stray]} sent ${counterOf(stray)}; check the clock and sync cables between them`,
  );
}

/** Every scale and time is derived from the settings, so the sensor must have taken them as given. */
function readLayout(info: ModuleInfo, settings: DeviceSettings, sensorCount: number): DeviceLayout {
  const { config, averageLimits, waitLimits, hardwareAverages, voltsPerStep, fullScale } = info;
  requireSetting(
    config.order === settings.order,
    `this sounder has order ${config.order}, not ${settings.order}`,
  );
  if (info.averages !== settings.averages || info.waitCycles !== settings.waitCycles) {
    requireCount('the number of averages', settings.averages, averageLimits[0], averageLimits[1]);
    requireCount('the number of wait cycles', settings.waitCycles, waitLimits[0], waitLimits[1]);
    throw new SounderError(
      'invalid-settings',
      `the sounder chose ${info.averages} averages and ${info.waitCycles} wait cycles instead of ${settings.averages} and ${settings.waitCycles}`,
    );
  }
  if (!(hardwareAverages > 0 && voltsPerStep > 0 && fullScale[0] < fullScale[1])) {
    throw new SounderError('device-fault', 'the sounder reports no usable voltage scale');
  }
  return {
    receivers: sensorCount * config.receivers,
    subsampling: config.subsampling,
    hardwareAverages,
    voltsPerStep,
    fullScale: [fullScale[0], fullScale[1]],
  };
}
