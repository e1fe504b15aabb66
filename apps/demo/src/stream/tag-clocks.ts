import type { Complaints, Report } from './report';
import { createSteadyClock, type SteadyClock } from './steady-clock';

/** In seconds: a tag that joins further from the stream's time has a clock of its own. */
const LARGEST_SKEW = 1;
/** In seconds: no tag stays further behind the others, or the tracker would take it for silent. */
const LONGEST_LAG = 10;
/** In seconds: a tag that is silent for this long is forgotten, well after the tracker drops it. */
const LONGEST_SILENCE = 300;

/** A report whose `time` is the stream's. */
export interface AlignedReport extends Report {
  /** By its tag's own clock, where that differs. */
  readonly ownTime?: number;
}

export interface TagClocks {
  take(report: Report, arrival: number): AlignedReport[];
  /** Call it while nothing comes, and with `Infinity` at the end. */
  wait(now: number): AlignedReport[];
}

interface TagClock {
  readonly steady: SteadyClock;
  /** What turns its time into the stream's. */
  shift?: number;
  /** The stream's time at its last report. */
  time: number;
}

/** Makes each tag's times rise, and lays tags that count from different origins on one time line. */
export function createTagClocks(complaints: Complaints): TagClocks {
  /** The longest silent comes first. */
  const clocks = new Map<string | undefined, TagClock>();
  /** Those that may hold a report back. */
  const holding = new Set<TagClock>();
  let latest: { time: number; arrival: number } | undefined;

  function align(clock: TagClock, report: Report, arrival: number): AlignedReport {
    const own = report.time;
    if (latest && clock.shift === undefined) {
      const now = latest.time + Math.max(0, arrival - latest.arrival);
      const fits = own >= latest.time - LARGEST_SKEW && own <= now + LARGEST_SKEW;
      clock.shift = fits ? 0 : now - own;
    }
    clock.shift ??= 0;
    if (latest && own + clock.shift < latest.time - LONGEST_LAG) clock.shift = latest.time - own;
    clock.time = own + clock.shift;
    if (!latest || clock.time >= latest.time) latest = { time: clock.time, arrival };
    return clock.shift === 0 ? report : { ...report, time: clock.time, ownTime: own };
  }

  function clockOf(tag: string | undefined): TagClock {
    const time = latest?.time ?? Infinity;
    const clock = clocks.get(tag) ?? { steady: createSteadyClock(complaints), time };
    clocks.delete(tag);
    for (const [other, silent] of clocks) {
      if (time - silent.time < LONGEST_SILENCE) break;
      clocks.delete(other);
    }
    clocks.set(tag, clock);
    return clock;
  }

  return {
    take(report, arrival) {
      const clock = clockOf(report.tag);
      const released = clock.steady.take(report, arrival);
      if (clock.steady.isHolding) holding.add(clock);
      return released.map((each) => align(clock, each, arrival));
    },
    wait: (now) =>
      [...holding].flatMap((clock) => {
        const released = clock.steady.wait(now);
        if (!clock.steady.isHolding) holding.delete(clock);
        return released.map((each) => align(clock, each, now));
      }),
  };
}
