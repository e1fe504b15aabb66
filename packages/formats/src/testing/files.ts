import { readFileSync } from 'node:fs';
import { memorySource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { openRecording } from '../recordings/open-recording';
import type { RecordingOptions } from '../recordings/recording';
import { readScene } from '../scene/read-scene';

export type Files = Record<string, string | Uint8Array>;

export function fixture(path: string) {
  return new Uint8Array(readFileSync(new URL(`../../fixtures/${path}`, import.meta.url)));
}

/** Opens the files of a record, by their keys. */
export function opener(files: Files) {
  return async (path: string) => {
    if (!Object.hasOwn(files, path)) throw new FormatError(path, 'no such file');
    return memorySource(path, files[path]);
  };
}

export const TWO_ANCHORS = [
  { id: 'A1', position: [0, 0] },
  { id: 'A2', position: [4, 0] },
];

/** Opens the recording of a scene with two anchors, these measurements and any further keys. */
export async function recordingOf(
  measurements: object,
  files: Files,
  keys: object = {},
  options?: RecordingOptions,
) {
  const text = JSON.stringify({ version: 1, anchors: TWO_ANCHORS, measurements, ...keys });
  const open = opener(files);
  return openRecording(await readScene(memorySource('scene.json', text), open), open, options);
}

/** The same, with all its frames read. */
export async function readAll(...scene: Parameters<typeof recordingOf>) {
  const recording = await recordingOf(...scene);
  const frames = [];
  for await (const frame of recording.frames()) frames.push(frame);
  return { ...recording, frames };
}

/** The message of the `FormatError` that a reader ends in. */
export async function refusal(reading: Promise<unknown>) {
  try {
    await reading;
  } catch (error) {
    if (error instanceof FormatError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}
