import { mkdirSync, mkdtempSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, systemCause } from './errors';
import { removeAbandonedStaging, stagingPrefix } from './staging-owner';
import { STOP_SIGNALS } from './stop-signals';

/** In bytes: how much a stream gathers before it goes to disk. */
const FLUSH_SIZE = 1 << 18;

export interface OutputStream {
  /** Appends to the file. Wait for each write before the next. */
  write(content: string | Uint8Array): Promise<void>;
}

export interface OutputFolder {
  /** Begins a file that is written piece by piece. There is nothing to close. */
  create(name: string): OutputStream;
  /** Writes a file in one piece. */
  write(name: string, content: string | Uint8Array): Promise<void>;
  /** The files begun so far. */
  names(): string[];
}

export interface OutputOptions {
  /** Paths that must not be replaced: the command's own inputs. */
  readonly protect?: readonly string[];
  /** Whether an output may replace an existing file of its name. It may by default. */
  readonly overwrite?: boolean;
}

/**
 * Lets `fill` write files, which appear in `folder` only once it has finished. After a failure or
 * Ctrl-C the folder is as it was. Files of other names are never touched.
 */
export async function writeOutputs<T>(
  folder: string,
  fill: (outputs: OutputFolder) => Promise<T>,
  options: OutputOptions = {},
): Promise<T> {
  // The watch comes first, so that there is no moment in which a signal would leave the staging behind.
  const stopWatching = beforeStopSignal(() => staging.remove());
  const staging = createStaging(folder, stopWatching);
  const streams = new Map<string, BufferedStream>();
  const create = (name: string): BufferedStream => {
    checkTarget(join(folder, name), options);
    const stream = bufferedStream(join(staging.path, name), join(folder, name));
    streams.set(name, stream);
    return stream;
  };
  try {
    const result = await fill({
      create,
      names: () => [...streams.keys()],
      async write(name, content) {
        const stream = create(name);
        await stream.write(content);
        await stream.flush();
      },
    });
    for (const stream of streams.values()) await stream.flush();
    // Inputs may have been opened since the outputs were begun.
    for (const name of streams.keys()) checkTarget(join(folder, name), options);
    for (const name of streams.keys()) renameSync(join(staging.path, name), join(folder, name));
    return result;
  } finally {
    stopWatching();
    staging.remove();
  }
}

/** Writes one file, whole or not at all. */
export function writeOutputFile(
  path: string,
  content: string | Uint8Array,
  options: OutputOptions = {},
): Promise<void> {
  return writeOutputs(dirname(path), (outputs) => outputs.write(basename(path), content), options);
}

/** A hidden folder inside the target, so that a rename from it never crosses disks. */
function createStaging(folder: string, onFailure: () => void): { path: string; remove(): void } {
  try {
    const firstCreated = mkdirSync(resolve(folder), { recursive: true });
    removeAbandonedStaging(folder);
    const path = mkdtempSync(join(folder, stagingPrefix()));
    return {
      path,
      remove() {
        rmSync(path, { recursive: true, force: true });
        if (firstCreated !== undefined) removeWhileEmpty(resolve(folder), firstCreated);
      },
    };
  } catch (error) {
    onFailure();
    throw new InputError(`${folder}: cannot write there: ${systemCause(error)}`);
  }
}

function removeWhileEmpty(deepest: string, shallowest: string): void {
  try {
    for (let path = deepest; path.length >= shallowest.length; path = dirname(path)) {
      rmdirSync(path);
    }
  } catch {
    // The folder holds files, so it stays.
  }
}

function checkTarget(target: string, { protect = [], overwrite = true }: OutputOptions): void {
  const existing = statSync(target, { throwIfNoEntry: false, bigint: true });
  if (!existing) return;
  if (!existing.isFile()) throw new InputError(`${target}: it exists, and is not a plain file`);
  const isInput = protect.some((path) => {
    const input = statSync(path, { throwIfNoEntry: false, bigint: true });
    return input?.dev === existing.dev && input.ino === existing.ino;
  });
  if (isInput) {
    throw new InputError(`${target}: an output would replace this input; choose another --out`);
  }
  if (!overwrite) {
    throw new InputError(
      `${target}: it exists already; write elsewhere, or replace it with --force`,
    );
  }
}

interface BufferedStream extends OutputStream {
  flush(): Promise<void>;
}

/** One buffer is reused: a list of pieces would outlive young collections, and grow the heap. */
function bufferedStream(path: string, shownAs: string): BufferedStream {
  const buffer = Buffer.allocUnsafe(FLUSH_SIZE);
  let size = 0;
  const append = async (content: string | Uint8Array): Promise<void> => {
    try {
      await appendFile(path, content);
    } catch (error) {
      throw new Error(`${shownAs}: cannot write: ${systemCause(error)}`, { cause: error });
    }
  };
  const flush = async (): Promise<void> => {
    await append(buffer.subarray(0, size));
    size = 0;
  };
  return {
    flush,
    async write(content) {
      const length = Buffer.byteLength(content);
      if (size + length > buffer.length) await flush();
      if (length > buffer.length) return append(content);
      if (typeof content === 'string') buffer.write(content, size);
      else buffer.set(content, size);
      size += length;
    },
  };
}

/** Cleans up on a signal, which then has its usual effect unless the command handles it itself. */
function beforeStopSignal(cleanUp: () => void): () => void {
  const stopWatching = (): void => STOP_SIGNALS.forEach((name) => process.off(name, onSignal));
  const onSignal = (signal: NodeJS.Signals): void => {
    if (process.listenerCount(signal) > 1) return;
    stopWatching();
    cleanUp();
    process.kill(process.pid, signal);
  };
  STOP_SIGNALS.forEach((name) => process.prependListener(name, onSignal));
  return stopWatching;
}
