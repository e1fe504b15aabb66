/** In seconds: the interval of a kit that gives no time and states no interval. */
export const USUAL_INTERVAL = 0.1;

interface TagCount {
  readonly count: number;
  readonly round: number | undefined;
  /** The round that would be the latest if the latest one's number was garbled. */
  readonly expected: number | undefined;
}

/** Gives times to records that have none, by counting each tag's rounds. It never runs back. */
export function createRoundClock(
  interval: number,
): (tag: string | undefined, round: number | undefined) => number {
  const tags = new Map<string | undefined, TagCount>();
  let latest: number | undefined;
  return (tag, round) => {
    const last = tags.get(tag);
    // Tags number their rounds apart, so one that joins late starts at the others' time.
    const count = last ? last.count + roundsSince(last, round) : (latest ?? round ?? 0);
    tags.set(tag, { count, round, expected: last?.round === undefined ? round : last.round + 1 });
    latest = count;
    return Number((count * interval).toFixed(9));
  };
}

/** A counter that wraps or restarts is taken to have moved by one. */
function roundsSince(last: TagCount, round: number | undefined): number {
  if (round === undefined || last.round === undefined || round < last.round) return 1;
  const step = round - last.round;
  const stepIfGarbled = round - (last.expected ?? last.round);
  return stepIfGarbled > 0 ? Math.min(step, stepIfGarbled) : step;
}
