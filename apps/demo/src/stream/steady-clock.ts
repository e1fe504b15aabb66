import type { Complaints, Report } from './report';

/** A step of time is odd beyond this many usual ones, and never under this many seconds. */
const [ODD_STEPS, SHORTEST_ODD_STEP] = [10, 1];
/** A time that falls by no more usual steps belongs to a line that came late. */
const LATE_STEPS = 5;
/** In seconds, until there are steps to take the median of. */
const FIRST_USUAL_STEP = 0.1;
const STEPS_KEPT = 9;
/** In seconds: after so long with no next line, a leap forwards is believed. */
const LONGEST_HOLD = 2;

/** Makes a stream's times rise. Each call gives the reports that may now be tracked. */
export interface SteadyClock {
  take(report: Report, arrival: number): Report[];
  /** Call it while nothing comes, and with `Infinity` at the end. */
  wait(now: number): Report[];
  /** Whether a report waits for the next. */
  readonly isHolding: boolean;
}

interface Arrived {
  readonly report: Report;
  readonly arrival: number;
}

/**
 * One odd stamp and a clock that has leapt look alike, so such a report waits for the next one.
 * A clock that has restarted is carried on from where it stopped.
 */
export function createSteadyClock(complaints: Complaints): SteadyClock {
  const steps: number[] = [];
  let last: Arrived | undefined;
  let doubted: Arrived | undefined;
  let offset = 0;
  /** Odometry is incremental, so that of a skipped report goes on with the next. */
  let carried: Report['odometry'] = [];

  const usualStep = (): number =>
    steps.toSorted((a, b) => a - b)[steps.length >> 1] ?? FIRST_USUAL_STEP;
  const oddStep = (): number => Math.max(SHORTEST_ODD_STEP, ODD_STEPS * usualStep());

  function pass(next: Arrived): Report {
    const { report } = next;
    const step = report.time - (last?.report.time ?? Infinity);
    if (step > 0 && steps.push(step) > STEPS_KEPT) steps.shift();
    const odometry = [...carried, ...report.odometry];
    [last, carried] = [next, []];
    const time = offset === 0 ? report.time : Number((report.time + offset).toFixed(6));
    return { ...report, time, odometry };
  }

  function skip({ place, time, odometry }: Report, before: number): void {
    const relation = time < before ? 'before' : 'far after';
    complaints.skip(place, `its time, ${time} s, is ${relation} the last one, ${before} s`);
    carried = [...carried, ...odometry];
  }

  /** Settles the doubt by the time that follows it. */
  function judge(odd: Arrived, before: Arrived, following: number): Report[] {
    const [time, previous] = [odd.report.time, before.report.time];
    const isBorneOut = Math.abs(following - time) <= Math.abs(following - previous);
    if (!isBorneOut) {
      skip(odd.report, previous);
      return [];
    }
    if (time < previous) {
      const pause = odd.arrival - before.arrival;
      offset += previous - time + (pause > oddStep() ? pause : usualStep());
      complaints.warn(
        `the clock restarts at ${odd.report.place}, from ${previous} s to ${time} s; later times carry on from before it`,
      );
    }
    return [pass(odd)];
  }

  return {
    get isHolding() {
      return doubted !== undefined;
    },
    take(report, arrival) {
      const released = doubted && last ? judge(doubted, last, report.time) : [];
      doubted = undefined;
      if (!last) return [pass({ report, arrival })];
      const step = report.time - last.report.time;
      const isAsLongAsThePause = Math.abs(step - (arrival - last.arrival)) <= oddStep();
      const isFall = step < -Math.min(oddStep(), LATE_STEPS * usualStep());
      if (isFall || (step > oddStep() && !isAsLongAsThePause)) {
        doubted = { report, arrival };
      } else if (step < 0) skip(report, last.report.time);
      else released.push(pass({ report, arrival }));
      return released;
    },
    wait(now) {
      if (!doubted || !last || now - doubted.arrival < LONGEST_HOLD) return [];
      const [odd, before] = [doubted, last.report.time];
      if (odd.report.time < before && now < Infinity) return [];
      doubted = undefined;
      if (odd.report.time > before) return [pass(odd)];
      skip(odd.report, before);
      return [];
    },
  };
}
