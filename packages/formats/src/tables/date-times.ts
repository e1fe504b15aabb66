import { DAY } from './time-units';

export type DateOrder = 'day-first' | 'month-first';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

const CLOCK =
  /(?:^|[T_]|,?\s+)(\d\d?):(\d\d)(?::(\d\d))?(?:[.,](\d+))?\s*([AP]M)?\s*(?:Z|UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const DAY_AND_NAME = /^(\d\d?)[-. ]+([a-z]{3})[a-z]*[-., ]+(\d{4}|\d\d)$/i;
const NAME_AND_DAY = /^([a-z]{3})[a-z]*\.? (\d\d?),? (\d{4})$/i;

/** No date-time is longer, and the patterns above are slow on long text. */
const LONGEST = 64;

export interface DateTimeText {
  /** Empty for a time of day alone. */
  readonly date: string;
  /** Since midnight, UTC where a zone is given. */
  readonly seconds: number;
}

/** Parts a date-time into its date, still as text, and its time of day. */
export function scanDateTime(cell: string): DateTimeText | undefined {
  const clock = cell.length <= LONGEST ? CLOCK.exec(cell) : null;
  if (!clock) return undefined;
  const date = cell.slice(0, clock.index);
  const [, first, second, third, fraction, half, sign, zoneHours = '0', zoneMinutes = '0'] = clock;
  // Spreadsheets show a time with a fraction as minutes and seconds. `12:30` alone could be either.
  if (third === undefined && date === '' && fraction === undefined) return undefined;
  const fields = third === undefined && fraction ? ['0', first, second] : [first, second, third];
  const [hours, minutes, seconds] = fields.map((field) => Number(field ?? 0));
  if (hours > (half ? 12 : 24) || minutes > 59 || seconds > 60) return undefined;
  const hour = half ? (hours % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const zone = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const whole = 60 * (60 * hour + minutes - zone) + seconds;
  return { date, seconds: whole + Number(`0.${fraction ?? 0}`) };
}

/** The start of a date in seconds since 1970, for each order in which it is a valid date. */
export function dateReadings(date: string): Partial<Record<DateOrder, number>> {
  const month = (name: string): number => MONTHS.indexOf(name.toLowerCase()) + 1;
  const either = (start?: number): Partial<Record<DateOrder, number>> => ({
    'day-first': start,
    'month-first': start,
  });
  let parts;
  if ((parts = YEAR_FIRST.exec(date))) return either(midnight(+parts[1], +parts[3], +parts[4]));
  if ((parts = DAY_AND_NAME.exec(date))) {
    return either(midnight(+parts[3], month(parts[2]), +parts[1]));
  }
  if ((parts = NAME_AND_DAY.exec(date))) {
    return either(midnight(+parts[3], month(parts[1]), +parts[2]));
  }
  if (!(parts = YEAR_LAST.exec(date))) return {};
  const dayFirst = midnight(+parts[4], +parts[3], +parts[1]);
  // Nobody writes the month first between dots.
  if (parts[2] === '.') return either(dayFirst);
  return { 'day-first': dayFirst, 'month-first': midnight(+parts[4], +parts[1], +parts[3]) };
}

/** A time of day with no date, moved by whole days to lie nearest to the previous row's time. */
export function nearestDay(seconds: number, previous: number): number {
  return seconds + DAY * Math.round((previous - seconds) / DAY);
}

function midnight(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / 1000 : undefined;
}
