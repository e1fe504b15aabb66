import { setImmediate, setTimeout } from 'node:timers/promises';

/** In seconds: timers cannot wait much longer than three weeks, so a longer sleep ends early. */
const LONGEST_SLEEP = 3600;

/** Times are in seconds. */
export interface Clock {
  now(): number;
  /** Ends early, and with no error, if the signal is aborted. */
  sleep(seconds: number, signal?: AbortSignal): Promise<void>;
}

export const WALL_CLOCK: Clock = {
  now: () => performance.now() / 1000,
  async sleep(seconds, signal) {
    if (seconds <= 0) return setImmediate();
    await setTimeout(1000 * Math.min(seconds, LONGEST_SLEEP), undefined, { signal }).catch(
      () => undefined,
    );
  },
};
