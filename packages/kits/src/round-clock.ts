/** In seconds: the interval of a kit that gives no time and states no interval. */
export const USUAL_INTERVAL = 0.1;

/** In rounds. A longer leap may be a garbled number, and counts only once the next bears it out. */
const LONGEST_LEAP = 100;

interface Mark {
  /** The rounds since the start. */
  readonly count: number;
  /** The kit's own number, if it gives one. */
  readonly round: number | undefined;
}

/** Gives times to records that have none, by counting each tag's rounds. It never runs back. */
export function createRoundClock(
  interval: number,
): (tag: string | undefined, round: number | undefined) => number {
  const tags = new Map<string | undefined, { last: Mark; before?: Mark }>();
  let latest: number | undefined;
  return (tag, round) => {
    const { last, before } = tags.get(tag) ?? {};
    // Tags number their rounds apart, so one that joins late starts at the others' time.
    latest = last ? countAfter(last, before, round) : (latest ?? round ?? 0);
    tags.set(tag, { last: { count: latest, round }, before: last });
    return Number((latest * interval).toFixed(9));
  };
}

/** A counter that wraps or restarts is taken to have moved by one. */
function countAfter(last: Mark, before: Mark | undefined, round: number | undefined): number {
  const stepFrom = (mark?: Mark): number => (round ?? NaN) - (mark?.round ?? NaN);
  const follows = (mark?: Mark): boolean => stepFrom(mark) >= 0 && stepFrom(mark) <= LONGEST_LEAP;
  if (before && stepFrom(before) > 0 && (follows(before) || follows(last))) {
    return Math.max(last.count, before.count + stepFrom(before));
  }
  return last.count + (follows(last) ? stepFrom(last) : 1);
}
