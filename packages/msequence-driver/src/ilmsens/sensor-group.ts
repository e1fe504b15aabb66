import { SounderError } from '../sounder';
import { READ_SLICE, type Device, type DeviceLayout, type DeviceSettings } from '../stream/device';
import { requireCount, requireSetting } from '../stream/settings';
import { blockFor, guardExit } from './exit-guard';
import { HAL_AGAIN, HAL_TIMEOUT, HalError, sensorList } from './hal';
import type { Hal, ModuleInfo } from './hal';

const ORDERS: readonly number[] = [9, 12, 15];
/** Clock cycles a conversion: the vendor's default. */
const SUBSAMPLING = 512;
/** `setPD` asks whether to power down, so 0 is on. */
const TRANSMITTER_ON = 0;
const TRANSMITTER_OFF = 1;
/** The library fetches data sets by itself and keeps them until they are read. */
const BUFFERED_MODE = 2;

/** Sensors that are open and measure together. */
export type SensorGroup = Omit<Device, 'freeRunning' | 'open' | 'close'>;

/** The calls of the vendor's manual from `setupSensors` to `measStop`. The first sensor is master. */
export function createSensorGroup(
  hal: Hal,
  sensors: readonly number[],
  receiversEach: number,
): SensorGroup {
  const all = sensorList(sensors);
  let dataSet = new Int32Array(0);
  let isMeasuring = false;
  let releaseGuard: (() => void) | undefined;

  function stopAtExit(): void {
    // The library is not known to be thread-safe, so a read that is under way is waited out.
    if (hal.isBusy) blockFor(2 * READ_SLICE);
    hal.callNow('measStop', ...all);
    hal.callNow('setPD', ...all, TRANSMITTER_OFF);
    hal.callNow('closeSensors', ...all);
    hal.callNow('deinitHAL');
  }

  return {
    async setUp(settings) {
      const { order, clock, averages, waitCycles } = settings;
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
      if (sensors.length > 1) await hal.call('setMaster', ...sensorList(sensors.slice(1)), 0);
      await hal.call('setMaster', ...sensorList(sensors.slice(0, 1)), 1);
      await hal.call('synchMS', ...all, 0);
      await hal.call('synchMS', ...all, 1);
      await hal.call('setMLBS', ...all);
      await hal.call('setAvg', ...all, averages, waitCycles);
      const info = {} as ModuleInfo;
      await hal.call('getModInfo', sensors[0], info);
      const layout = readLayout(info, settings, sensors.length);
      dataSet = new Int32Array(layout.receivers * 2 ** order);
      return layout;
    },

    async start() {
      releaseGuard = guardExit(stopAtExit);
      await hal.call('setPD', ...all, TRANSMITTER_ON);
      await hal.call('measRun', ...all, BUFFERED_MODE);
      isMeasuring = true;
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
        if (copied === dataSet.length) return dataSet;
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
      try {
        // Only the transmitter matters here. If the run goes on, `setPD` fails and says so.
        if (isMeasuring) await hal.call('measStop', ...all).catch(() => undefined);
        await hal.call('setPD', ...all, TRANSMITTER_OFF);
      } catch (cause) {
        const { kind, message } = cause as SounderError;
        throw new SounderError(kind, `the transmitter may still be on: ${message}`, { cause });
      } finally {
        isMeasuring = false;
        releaseGuard?.();
      }
    },
  };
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
