import type { Frame, OdometryStep } from '@mint-uwb/signal';
import { WALL_CLOCK, type Clock } from '../../sounder/clock';
import { limited } from '../../sounder/session';
import type { FeedRequest } from './feed';

/** In seconds: if no further frame comes this soon after a late one, there is no backlog. */
const BACKLOG_GRACE = 0.02;

export interface PacingOptions {
  /** Seconds of the frames' time in one of the clock's. */
  readonly speed: number;
  /** How late a frame may be, in seconds, before it is dropped. */
  readonly maxLag: number;
  readonly onDrop: () => void;
  readonly signal?: AbortSignal;
  readonly clock?: Clock;
}

/** The frames at the pace, and up to the limits, that the options ask for. */
export function paced<Item extends Frame>(
  frames: AsyncIterable<Item>,
  pace: (frames: AsyncIterable<Item>, options: PacingOptions) => AsyncIterable<Item>,
  { options, troubles, signal }: FeedRequest,
): AsyncIterable<Item> {
  const { speed, maxLag } = options;
  const onDrop = (): void => troubles.add('dropped', 1);
  const timely = speed === Infinity ? frames : pace(frames, { speed, maxLag, onDrop, signal });
  return limited(timely, options);
}

/** Gives out a recording's frames when they are due, and leaves out those that are long overdue. */
export async function* inRealTime<Item extends Frame>(
  frames: AsyncIterable<Item>,
  { speed, maxLag, onDrop, signal, clock = WALL_CLOCK }: PacingOptions,
): AsyncGenerator<Item> {
  let origin: number | undefined;
  let resumed = clock.now();
  let overdue: Item | undefined;
  const dropped = new DroppedFrames(onDrop);
  for await (const next of frames) {
    const frame: Item = overdue ? dropped.replace(overdue, next) : dropped.complete(next);
    origin ??= clock.now() - frame.time / speed;
    const due = origin + frame.time / speed;
    while (clock.now() < due && !signal?.aborted) await clock.sleep(due - clock.now(), signal);
    if (signal?.aborted) return;
    // Where even reading is too slow to catch up, a frame still gets through now and then.
    overdue = clock.now() - due > maxLag && clock.now() - resumed < maxLag ? frame : undefined;
    if (overdue) continue;
    yield frame;
    resumed = clock.now();
  }
  if (overdue) yield overdue;
}

/**
 * Passes frames on as they come, but drops one that is late by its own time stamp if another is
 * already waiting. A file that is piped in at once is ahead of its times, and so loses nothing.
 */
export async function* keepingUp<Item extends Frame>(
  frames: AsyncIterable<Item>,
  { speed, maxLag, onDrop, clock = WALL_CLOCK }: PacingOptions,
): AsyncGenerator<Item> {
  const source = frames[Symbol.asyncIterator]();
  let origin: number | undefined;
  const dropped = new DroppedFrames(onDrop);
  let upcoming: Promise<IteratorResult<Item>> | undefined;
  for (;;) {
    const result = await (upcoming ?? source.next());
    if (result.done) return;
    upcoming = undefined;
    let frame: Item = dropped.complete(result.value);
    origin ??= clock.now() - frame.time / speed;
    const began = clock.now();
    while (clock.now() - origin - frame.time / speed > maxLag) {
      upcoming = source.next();
      // Its failure is met when it is awaited, which may be after a frame has been given out.
      upcoming.catch(() => undefined);
      const waiting = await Promise.race([upcoming, clock.sleep(BACKLOG_GRACE)]);
      if (!waiting || waiting.done || clock.now() - began > maxLag) {
        // The sender paused, or its clock is slow: the frame is as fresh as any.
        origin = clock.now() - frame.time / speed;
        break;
      }
      frame = dropped.replace(frame, waiting.value);
      upcoming = undefined;
    }
    yield frame;
  }
}

/** Odometry is incremental, so that of a dropped frame goes on with its tag's next. */
class DroppedFrames {
  private readonly odometry = new Map<string | undefined, readonly OdometryStep[]>();

  constructor(private readonly onDrop: () => void) {}

  /** Gives the frame that takes the place of a dropped one. */
  replace<Item extends Frame>(dropped: Item, next: Item): Item {
    this.onDrop();
    if (dropped.odometry) this.odometry.set(dropped.tag, dropped.odometry);
    return this.complete(next);
  }

  complete<Item extends Frame>(frame: Item): Item {
    const owed = this.odometry.get(frame.tag);
    this.odometry.delete(frame.tag);
    return owed ? { ...frame, odometry: [...owed, ...(frame.odometry ?? [])] } : frame;
  }
}
