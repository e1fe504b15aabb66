import { counted, quote } from '../text/wording';
import type { Readings } from './readings';
import { dropStrayTimes } from './stray-times';

/** Where more of a link's steps in time go backwards, the rows are simply in no order. */
const DISORDERED_SHARE = 1 / 6;

/** In steps of a link. A time that falls by less belongs to a row that came late. */
const LATE_STEPS = 2;

/** In steps of a link. Parts that come this close to each other belong end to end. */
const SEAM_STEPS = 3;

/** The rows on each side of a fall whose median time shows that it lasts, unlike one bad time. */
const WITNESSES = 5;

/** In seconds: the year 2001. A later time is a date, and no time since a board started. */
const FIRST_DATE = 1e9;

/** In seconds. A clock that reads less after its restart shows how long the pause lasted at least. */
const LONGEST_START_UP = 60;

interface Part {
  first: number;
  last: number;
}

/**
 * Where a tag's clock falls back and runs on from there, as when its board restarts, moves the
 * later readings behind the earlier ones, with a warning. Rows in no order are left as they are.
 */
export function joinClockRestarts(readings: Readings): void {
  if (!hasFall(readings)) return;
  const rowsOfTags = readings.tags.all.map((): number[] => []);
  for (let row = 0; row < readings.length; row++) rowsOfTags[readings.tag.at(row)].push(row);
  const notices = rowsOfTags.flatMap((rows, tag) => {
    const notice = joinParts(readings, rows);
    const name = readings.tags.all[tag];
    if (notice === undefined) return [];
    return rowsOfTags.length > 1 ? `for tag ${quote(name)}, ${notice}` : notice;
  });
  const others =
    notices.length > 1 ? `; likewise for ${counted(notices.length - 1, 'tag')} more` : '';
  if (notices.length > 0) readings.warn(notices[0] + others);
}

function linkOf(readings: Readings, row: number): number {
  return readings.tag.at(row) * readings.anchors.all.length + readings.anchor.at(row);
}

function hasFall(readings: Readings): boolean {
  const latest = new Map<number, number>();
  for (let row = 0; row < readings.length; row++) {
    const [link, time] = [linkOf(readings, row), readings.time.at(row)];
    if (time < (latest.get(link) ?? time)) return true;
    latest.set(link, time);
  }
  return false;
}

/** The usual time between a link's readings, if they are mostly in order. */
function usualStep(readings: Readings, rows: readonly number[]): number | undefined {
  const latest = new Map<number, number>();
  const steps: number[] = [];
  let falls = 0;
  for (const row of rows) {
    const [link, time] = [linkOf(readings, row), readings.time.at(row)];
    const step = time - (latest.get(link) ?? time);
    if (step > 0) steps.push(step);
    if (step < 0) falls++;
    latest.set(link, time);
  }
  const isOrdered = falls > 0 && falls <= DISORDERED_SHARE * (falls + steps.length);
  return isOrdered ? median(steps) : undefined;
}

/** Joins the parts of one tag's rows, and says what it did. */
function joinParts(readings: Readings, rows: readonly number[]): string | undefined {
  const step = usualStep(readings, rows);
  if (step === undefined) return undefined;
  const stray = dropStrayTimes(readings, rows, step);
  if (stray !== undefined)
    readings.warn(`left out what is far from all other times, first at ${stray} s`);
  const times = rows.map((row) => readings.time.at(row));
  const parts: Part[] = [];
  const partOfRow = new Uint32Array(rows.length);
  const heard = new Set<number>();
  let fall: string | undefined;
  let part = 0;
  times.forEach((time, n) => {
    if (isLastingFall(times, n, step)) {
      // Where a file has one anchor after another, each starts again with the first part.
      const next = rows.slice(n, n + WITNESSES);
      part = next.some((row) => heard.has(linkOf(readings, row))) ? part + 1 : 0;
      if (part > 0) fall ??= `from ${rounded(times[n - 1])} to ${rounded(time)} s`;
    }
    heard.add(linkOf(readings, rows[n]));
    partOfRow[n] = part;
    const own = (parts[part] ??= { first: time, last: time });
    [own.first, own.last] = [Math.min(own.first, time), Math.max(own.last, time)];
  });
  if (fall === undefined || areOneClock(parts, step)) return undefined;

  const shifts = [0];
  parts.slice(1).forEach(({ first }, n) => {
    const pause = first > step && first < LONGEST_START_UP ? first : step;
    shifts.push(parts[n].last + shifts[n] + pause - first);
  });
  rows.forEach((row, n) => {
    if (partOfRow[n] > 0) readings.time.set(row, rounded(times[n] + shifts[partOfRow[n]]));
  });
  const again = parts.length > 2 ? `, and ${counted(parts.length - 2, 'time')} more` : '';
  return `the time falls ${fall}${again}, as when a clock restarts; what follows was put after what came before, from ${rounded(parts[1].first + shifts[1])} s on`;
}

function isLastingFall(times: readonly number[], n: number, step: number): boolean {
  const drop = LATE_STEPS * step;
  if (!(times[n] < times[n - 1] - drop) || n < 2 || n > times.length - 2) return false;
  const before = median(times.slice(Math.max(0, n - WITNESSES), n));
  return median(times.slice(n, n + WITNESSES)) < before - drop / 2;
}

/** Whether the parts are files of one recording that were joined in the wrong order. */
function areOneClock(parts: readonly Part[], step: number): boolean {
  const sorted = parts.toSorted((a, b) => a.first - b.first);
  const longestGap = sorted[0].first > FIRST_DATE ? Infinity : SEAM_STEPS * step;
  return sorted.slice(1).every(({ first }, n) => {
    const gap = first - sorted[n].last;
    return gap >= 0 && gap <= longestGap;
  });
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

/** To the microsecond, which hides the rounding of a sum. */
function rounded(time: number): number {
  return Number(time.toFixed(6));
}
