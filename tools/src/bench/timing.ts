import { errorQuantiles } from '@mint-uwb/estimation';

/** Seconds from an arbitrary start. */
export type Clock = () => number;

export const wallClock: Clock = () => performance.now() / 1e3;

/** Leaves out the time given to other programs, but counts the compiler's and collector's threads. */
export const processorClock: Clock = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
};

/** A batch lasts at least this many seconds, which makes the cost of reading the clock vanish. */
const BATCH_TIME = 0.04;
const WARM_UP_BATCHES = 5;
const BATCHES = 21;

export function secondsFor(clock: Clock, work: () => unknown): number {
  const start = clock();
  work();
  return clock() - start;
}

/**
 * The seconds that one call of each piece of work takes: the median over batches, after warming up.
 * The batches take turns, so that a change in the machine's speed touches all of them alike.
 */
export function secondsPerCall(clock: Clock, works: readonly (() => unknown)[]): number[] {
  const times: number[][] = works.map(() => []);
  const calls = works.map(() => 1);
  for (let batch = -WARM_UP_BATCHES; batch < BATCHES; batch++) {
    works.forEach((work, i) => {
      const timeBatch = (): number =>
        secondsFor(clock, () => {
          for (let call = 0; call < calls[i]; call++) work();
        });
      if (batch >= 0) times[i].push(timeBatch() / calls[i]);
      else while (timeBatch() < BATCH_TIME) calls[i] *= 2;
    });
  }
  return times.map((seconds) => quantile(seconds, 0.5));
}

export function quantile(values: readonly number[], share: number): number {
  return errorQuantiles(values, [share])[0];
}
