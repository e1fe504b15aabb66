import {
  SounderError,
  type Sounder,
  type SounderConfiguration,
  type SounderFrame,
  type StreamOptions,
} from '../sounder';
import { startAcquisition, type Acquisition } from './acquisition';
import { frameInterval, type Device } from './device';
import { createFrameDecoder } from './frame-decoder';
import { requireCount, requireSetting, resolveInputs, resolveSettings } from './settings';

/** In frames: two seconds at a usual rate, and 64 MB for two channels of the longest code. */
const DEFAULT_QUEUE_LENGTH = 64;
/** In seconds: far longer than any pause of a working USB link. */
const LEAST_DEFAULT_TIMEOUT = 2;
/** In frame intervals, so that a slow rate with a few lost frames is no fault. */
const DEFAULT_TIMEOUT_FRAMES = 5;

/** What all back ends share: the order of calls, the checks on settings, and the stream. */
export function createSounder(device: Device): Sounder {
  const inTurn = createTurns();
  let isOpen = false;
  let ready: { configuration: SounderConfiguration; voltsPerStep: number } | undefined;
  let running: Acquisition | undefined;

  function requireIdle(): void {
    if (!isOpen) throw new SounderError('wrong-state', 'the sounder is not open');
    if (running) throw new SounderError('wrong-state', 'the sounder is already streaming');
  }

  function begin({ queueLength = DEFAULT_QUEUE_LENGTH, ...options }: StreamOptions): Acquisition {
    requireIdle();
    if (!ready) throw new SounderError('wrong-state', 'the sounder is not configured');
    const { configuration, voltsPerStep } = ready;
    const timeout =
      options.timeout ??
      Math.max(LEAST_DEFAULT_TIMEOUT, DEFAULT_TIMEOUT_FRAMES * configuration.frameInterval);
    requireCount('the length of the queue', queueLength, 1);
    requireSetting(timeout > 0, `the timeout must be above 0 s, not ${timeout}`);
    const decode = createFrameDecoder(configuration, voltsPerStep);
    running = startAcquisition(device, decode, { queueLength, timeout });
    return running;
  }

  async function end(acquisition: Acquisition): Promise<void> {
    acquisition.stop();
    await acquisition.finished;
    if (running === acquisition) running = undefined;
    acquisition.confirmStopped();
  }

  return {
    open: () =>
      inTurn(async () => {
        if (isOpen) throw new SounderError('wrong-state', 'the sounder is already open');
        const name = await device.open();
        isOpen = true;
        return name;
      }),

    configure: (settings) =>
      inTurn(async () => {
        requireIdle();
        const resolved = resolveSettings(settings);
        ready = undefined;
        const layout = await device.setUp(resolved);
        const configuration = {
          ...resolved,
          inputs: resolveInputs(settings, layout.receivers),
          hardwareAverages: layout.hardwareAverages,
          frameInterval: frameInterval(resolved, layout),
          fullScale: layout.fullScale,
        };
        ready = { configuration, voltsPerStep: layout.voltsPerStep };
        return configuration;
      }),

    async *frames(options = {}): AsyncGenerator<SounderFrame> {
      const { signal } = options;
      if (signal?.aborted) return;
      const acquisition = await inTurn(async () => begin(options));
      signal?.addEventListener('abort', acquisition.stop);
      if (signal?.aborted) acquisition.stop();
      try {
        for (let frame = await acquisition.take(); frame; frame = await acquisition.take()) {
          yield frame;
        }
      } finally {
        signal?.removeEventListener('abort', acquisition.stop);
        await end(acquisition);
      }
    },

    close: () =>
      inTurn(async () => {
        if (!isOpen) return;
        isOpen = false;
        ready = undefined;
        try {
          if (running) await end(running);
        } finally {
          await device.close();
        }
      }),
  };
}

/** Runs tasks one after another, so that a `close` during an `open` waits for it. */
function createTurns(): <T>(task: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = last.then(task);
    last = result.catch(() => undefined);
    return result;
  };
}
