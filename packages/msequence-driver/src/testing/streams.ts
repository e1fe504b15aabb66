import { setTimeout } from 'node:timers/promises';
import type { Timer } from '../emulator/options';
import type { Sounder, SounderFrame, StreamOptions } from '../sounder';

export const REAL_TIME: Timer = {
  now: () => performance.now() / 1000,
  sleep: (seconds) => setTimeout(1000 * seconds),
};

/** The first frames of a new stream. */
export async function take(sounder: Sounder, count: number, options?: StreamOptions) {
  const frames: SounderFrame[] = [];
  for await (const frame of sounder.frames(options)) {
    if (frames.push(frame) === count) break;
  }
  return frames;
}

export const sounderError = (kind: string) => ({ name: 'SounderError', kind });
