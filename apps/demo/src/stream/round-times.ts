import type { Report } from './report';

/**
 * How to time the rounds of a kit that has no clock. Counting them suits a log, but a DWM1001
 * slows down at rest, so from a port they are timed by `arrival`. A pipe may be either, and is
 * counted but `never-late`: never behind the time of arrival.
 */
export type RoundTiming = 'counted' | 'arrival' | 'never-late';

/** A bound on the tags that are remembered, since each garbled name is new. */
const MOST_TAGS = 10_000;

/** Retimes the reports that came together in one piece. `arrival` is in seconds. */
export function createRoundTimer(
  timing: RoundTiming,
): (reports: readonly Report[], arrival: number) => readonly Report[] {
  const lasts = new Map<string | undefined, { time: number; counted: number }>();
  let origin: number | undefined;
  return (reports, arrival) => {
    const counted = reports.filter(({ clock }) => clock === 'counted');
    if (timing === 'counted' || counted.length === 0) return reports;
    const finals = new Map(counted.map(({ tag, time }) => [tag, time]));
    const firsts = new Map(counted.toReversed().map(({ tag, time }) => [tag, time]));
    const opening = counted[0];
    const length = Math.max(...finals.values()) - opening.time;
    origin ??= timing === 'arrival' ? arrival - length : arrival - opening.time;
    const end = arrival - origin;
    if (lasts.size > MOST_TAGS) lasts.clear();
    // Rounds that have queued up keep their spacing, as far as there is room since the last one.
    const scales = new Map(
      [...finals].map(([tag, final]) => {
        const last = lasts.get(tag);
        const span = final - Math.min(firsts.get(tag) ?? final, last?.counted ?? Infinity);
        return [
          tag,
          timing === 'arrival' && last && span > 0 ? Math.min(1, (end - last.time) / span) : 1,
        ];
      }),
    );
    return reports.map((report) => {
      if (report.clock !== 'counted') return report;
      const { tag, time: count } = report;
      const last = lasts.get(tag);
      const byArrival = end - ((finals.get(tag) ?? count) - count) * (scales.get(tag) ?? 1);
      const step = timing === 'arrival' || !last ? 0 : Math.max(0, count - last.counted);
      const earliest = last ? last.time + step : timing === 'arrival' ? 0 : count;
      const time = Math.max(earliest, byArrival);
      lasts.set(tag, { time, counted: count });
      return { ...report, time: Number(time.toFixed(4)), clock: 'arrival' };
    });
  };
}
