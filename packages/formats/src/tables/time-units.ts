/** A spreadsheet counts days from the end of 1899. These are the years 1982 to 2119. */
const SERIAL_DATES = [30_000, 80_000];
const SERIAL_DATE_OF_1970 = 25_569;
export const DAY = 86_400;

/** As seconds, a shorter step is over 2,000 frames a second; as days, it is under a minute. */
const SERIAL_STEP = 5e-4;

/** In seconds. Whole numbers so far apart are more likely milliseconds. */
const DOUBTFUL_STEP = 10;
const FEWEST_DOUBTFUL_STEPS = 4;

function isSerialDate(days: number): boolean {
  return days > SERIAL_DATES[0] && days < SERIAL_DATES[1];
}

/** Days as seconds. A spreadsheet's date counts from 1970 then, to the millisecond that it keeps. */
export function daysToSeconds(days: number): number {
  if (!isSerialDate(days)) return days * DAY;
  return Math.round((days - SERIAL_DATE_OF_1970) * DAY * 1000) / 1000;
}

/** The unit that the first times of a column suggest, where that is not the second. */
export function suspectedUnit(times: readonly number[]): 'days' | 'milliseconds' | undefined {
  const distinct = [...new Set(times)].sort((a, b) => a - b);
  const steps = distinct.slice(1).map((time, n) => time - distinct[n]);
  const step = steps.sort((a, b) => a - b)[steps.length >> 1];
  if (step < SERIAL_STEP && distinct.every(isSerialDate)) return 'days';
  const isCoarse = step >= DOUBTFUL_STEP && steps.length >= FEWEST_DOUBTFUL_STEPS;
  return isCoarse && distinct.every(Number.isInteger) ? 'milliseconds' : undefined;
}
