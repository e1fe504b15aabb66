import { SounderError, type Sounder } from '../sounder';
import { createSounder } from '../stream/create-sounder';
import { READ_SLICE, type Device } from '../stream/device';
import { requireCount } from '../stream/settings';
import { drawPortTraits } from './front-end';
import { resolveEmulatorOptions, type EmulatorOptions, type Timer } from './options';
import { createRandom } from './random';
import { createSampler, type Cabling, type Sampler } from './sampler';

/** A sounder in software, with handles for what a person would do to a real one. */
export interface Emulator extends Sounder {
  readonly isTransmitting: boolean;
  /** Changes the cables. They begin as `antennas`. */
  connect(cabling: Cabling): void;
  /** From now on the device is `silent` or `unplugged`; without an argument, it works again. */
  setFault(fault?: 'silent' | 'unplugged'): void;
  /** Switches a closed device off and on, which gives it another code delay. */
  restart(): void;
}

export function createEmulator(options: EmulatorOptions): Emulator {
  const setup = resolveEmulatorOptions(options);
  const { timer } = setup;
  const random = createRandom(setup.seed);
  let codePhase = random.uniform();
  const ports = Array.from({ length: setup.ports }, () => drawPortTraits(random, setup.crosstalk));
  let cabling: Cabling = 'antennas';
  let fault: 'silent' | 'unplugged' | undefined;
  let isOpen = false;
  let isTransmitting = false;
  // Set by `setUp`, which `createSounder` calls before a stream.
  let sampler: Sampler;
  let counter = 0;
  let startedAt = 0;

  function requirePlugged(): void {
    if (fault === 'unplugged') throw new SounderError('unplugged', 'the emulator was unplugged');
  }

  /** Waits for the next data set, for one slice at most, and says whether it is complete. */
  async function waitForDataSet(time: Timer): Promise<boolean> {
    const remaining = startedAt + (counter + 1) * sampler.frameInterval - time.now();
    await time.sleep(Math.max(0, Math.min(remaining, READ_SLICE)));
    return remaining <= READ_SLICE;
  }

  const device: Device = {
    freeRunning: timer !== undefined,
    async open() {
      if (fault === 'unplugged') throw new SounderError('no-device', 'the emulator is unplugged');
      isOpen = true;
      return `emulator ${setup.seed}`;
    },
    async setUp(settings) {
      requirePlugged();
      sampler = createSampler(settings, setup, { ports, codePhase }, random);
      return sampler.layout;
    },
    async start() {
      requirePlugged();
      isTransmitting = true;
      counter = 0;
      startedAt = timer?.now() ?? 0;
    },
    async read() {
      requirePlugged();
      if (fault === 'silent') return timer?.sleep(READ_SLICE).then(() => undefined);
      if (timer && !(await waitForDataSet(timer))) return undefined;
      const dataSet = sampler.measure(counter++, cabling);
      while (random.uniform() < setup.lossRate) counter++;
      return dataSet;
    },
    // Data sets are computed as they are read, so a backlog is passed over instead of fetched.
    backlog: async () => 0,
    discard(keep) {
      const measured = timer ? Math.floor((timer.now() - startedAt) / sampler.frameInterval) : 0;
      const surplus = Math.max(0, measured - counter - keep);
      counter += surplus;
      return surplus;
    },
    stop: async () => void (isTransmitting = false),
    close: async () => void (isOpen = false),
  };

  return {
    ...createSounder(device),
    get isTransmitting() {
      return isTransmitting;
    },
    connect(next) {
      if (typeof next === 'object') requireCount('the port', next.through, 0, setup.ports - 1);
      cabling = next;
    },
    setFault: (next) => void (fault = next),
    restart() {
      if (isOpen) throw new SounderError('wrong-state', 'close the emulator before a restart');
      codePhase = random.uniform();
    },
  };
}
