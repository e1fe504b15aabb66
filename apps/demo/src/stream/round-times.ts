import type { Report } from './report';

/**
 * How to time the rounds of a kit that has no clock. Counting them suits a log, but a DWM1001
 * slows down at rest, so from a port they are timed by `arrival`. A pipe may be either, and is
 * counted but `never-late`: never behind the time of arrival.
 */
export type RoundTiming = 'counted' | 'arrival' | 'never-late';

/** Retimes the reports that came together in one piece. `arrival` is in seconds. */
export function createRoundTimer(
  timing: RoundTiming,
): (reports: readonly Report[], arrival: number) => readonly Report[] {
  let last: { time: number; counted: number } | undefined;
  let origin: number | undefined;
  return (reports, arrival) => {
    const counted = reports.filter(({ clock }) => clock === 'counted');
    if (timing === 'counted' || counted.length === 0) return reports;
    const [first, final] = [counted[0].time, counted[counted.length - 1].time];
    origin ??= timing === 'arrival' ? arrival - (final - first) : arrival - first;
    const end = arrival - origin;
    // Rounds that have queued up keep their spacing, as far as there is room since the last one.
    const span = final - Math.min(first, last?.counted ?? first);
    const scale = last && span > 0 ? Math.min(1, (end - last.time) / span) : 1;
    return reports.map((report) => {
      if (report.clock !== 'counted') return report;
      const byArrival = end - (final - report.time) * (timing === 'arrival' ? scale : 1);
      const step = timing === 'arrival' || !last ? 0 : Math.max(0, report.time - last.counted);
      const earliest = last ? last.time + step : timing === 'arrival' ? 0 : report.time;
      last = { time: Math.max(earliest, byArrival), counted: report.time };
      return { ...report, time: Number(last.time.toFixed(4)), clock: 'arrival' };
    });
  };
}
