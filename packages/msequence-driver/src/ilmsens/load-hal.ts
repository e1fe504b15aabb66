import type { LibraryHandle } from 'koffi';
import { SounderError } from '../sounder';
import { HalError, type Hal, type HalFunction } from './hal';

type Koffi = typeof import('koffi').default;
type KoffiFunction = ReturnType<LibraryHandle['func']>;
type TypeSpec = Parameters<Koffi['sizeof']>[0];
type Signature = readonly [result: 'int' | 'void', ...parameters: TypeSpec[]];

/** In bytes. koffi gives a worker only 128 KiB, and the closed library's needs are unknown. */
const WORKER_STACK_SIZE = 2 ** 21;

/** Binds the vendor's library, given by its path or looked up on the system's library path. */
export async function loadHal(library?: string): Promise<Hal> {
  const functions = bind(await loadKoffi(), library ?? defaultLibrary());
  let pending = 0;
  return {
    get isBusy() {
      return pending > 0;
    },
    call: (name, ...args) =>
      new Promise((resolve, reject) => {
        functions[name].async(...args, (error: unknown, result = 0) => {
          pending--;
          if (error) reject(new SounderError('device-fault', `${name} failed`, { cause: error }));
          else if (result < 0) reject(new HalError(name, result));
          else resolve(result);
        });
        pending++;
      }),
    callNow: (name, ...args) => void functions[name](...args),
  };
}

function defaultLibrary(): string {
  if (process.platform === 'darwin') {
    throw new SounderError('library-missing', 'Ilmsens has no library for macOS');
  }
  return process.platform === 'win32' ? 'ilmsens_hal.dll' : 'libilmsens_hal.so';
}

async function loadKoffi(): Promise<Koffi> {
  const { default: koffi } = await import('koffi').catch((cause: unknown) => {
    throw new SounderError(
      'library-missing',
      'the optional module koffi, which calls the Ilmsens library, cannot be loaded; install it with "npm install koffi"',
      { cause },
    );
  });
  try {
    koffi.config({ async_stack_size: WORKER_STACK_SIZE });
  } catch {
    // koffi's settings are fixed once any library has been loaded.
  }
  return koffi;
}

function bind(koffi: Koffi, library: string): Record<HalFunction, KoffiFunction> {
  try {
    const handle = koffi.load(library);
    const bound = Object.entries(signatures(koffi)).map(([name, [result, ...parameters]]) => [
      name,
      handle.func(`ilmsens_hal_${name}`, result, parameters),
    ]);
    return Object.fromEntries(bound);
  } catch (cause) {
    // koffi's own message does not always name the file.
    throw new SounderError(
      'library-missing',
      `cannot load the Ilmsens library ${library} (${(cause as Error).message}). It comes with the sounder: install it, or give its path.`,
      { cause },
    );
  }
}

/** The declarations of HAL 1.1.1. */
function signatures(koffi: Koffi): Record<HalFunction, Signature> {
  const version = koffi.struct({ major: 'uint', minor: 'uint', build: 'uint' });
  const config = koffi.struct({
    order: 'uint',
    subsampling: 'uint',
    clockInGigahertz: 'double',
    oversampling: 'uint',
    transmitters: 'uint',
    receivers: 'uint',
  });
  const info = koffi.struct({
    config,
    timeBaseCorner: 'double',
    temperature: 'double',
    voltsPerStep: 'double',
    fullScale: koffi.array('double', 2),
    hardwareAverages: 'uint',
    averages: 'uint',
    averageLimits: koffi.array('uint', 2),
    waitCycles: 'uint',
    waitLimits: koffi.array('uint', 2),
    samples: 'uint',
  });
  const sensors = ['uint *', 'uint'];
  return {
    initHAL: ['int'],
    deinitHAL: ['void'],
    getVersion: ['int', koffi.out(koffi.pointer(version))],
    openSensors: ['int', ...sensors],
    closeSensors: ['void', ...sensors],
    getModId: ['int', 'uint', 'uint8_t *', 'size_t'],
    getModInfo: ['int', 'uint', koffi.out(koffi.pointer(info))],
    setupSensors: ['int', ...sensors, koffi.pointer(config)],
    setMaster: ['int', ...sensors, 'int'],
    synchMS: ['int', ...sensors, 'int'],
    setMLBS: ['int', ...sensors],
    setAvg: ['int', ...sensors, 'uint', 'uint'],
    setPD: ['int', ...sensors, 'int'],
    measRun: ['int', ...sensors, 'int'],
    measStop: ['int', ...sensors],
    measRdy: ['int', ...sensors],
    measGet: ['int', ...sensors, 'int32_t *', 'size_t', 'uint'],
  };
}
