import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { ByteSource, OpenFile } from '@mint-uwb/formats';
import { InputError, systemCause } from './errors';

/** Opens a file for reading. It holds no handle between reads, so there is nothing to close. */
export async function openFile(path: string): Promise<ByteSource> {
  const stats = reading(path, () => statSync(path));
  if (stats.isFIFO()) {
    const bytes = new Uint8Array(reading(path, () => readFileSync(path)));
    return {
      name: path,
      size: bytes.length,
      read: async (offset, length) => bytes.subarray(offset, offset + length),
    };
  }
  if (!stats.isFile()) {
    throw new InputError(
      `${path}: it is a ${stats.isDirectory() ? 'folder' : 'device'}, not a file`,
    );
  }
  return {
    name: path,
    size: stats.size,
    read: async (offset, length) =>
      reading(path, () => readRange(path, offset, Math.min(length, stats.size - offset))),
  };
}

export interface SceneFiles {
  readonly source: ByteSource;
  /** Opens a path as the scene gives it: relative to the scene file. */
  readonly open: OpenFile;
  /** Every path opened so far, the scene's own included. */
  readonly opened: readonly string[];
}

/** What `readScene` and `openRecording` need to read a scene from disk. */
export async function openSceneFiles(scenePath: string): Promise<SceneFiles> {
  const opened = [scenePath];
  return {
    source: await openFile(scenePath),
    open(path) {
      const resolved = isAbsolute(path) ? path : join(dirname(scenePath), path);
      opened.push(resolved);
      return openFile(resolved);
    },
    opened,
  };
}

function readRange(path: string, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, length));
  const handle = openSync(path, 'r');
  try {
    let filled = 0;
    while (filled < bytes.length) {
      const count = readSync(handle, bytes, filled, bytes.length - filled, offset + filled);
      if (count === 0) throw new Error('it became shorter while it was being read');
      filled += count;
    }
    return bytes;
  } finally {
    closeSync(handle);
  }
}

function reading<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(`${path}: ${systemCause(error)}`);
  }
}
